import { problem } from '../../errors.js';
import { place } from './fit.js';
import type { Context, Painter, Style } from './painter.js';

/** An image cannot see the page's style sheets, so these are copied into it. */
const INHERITED =
  'color fill fill-opacity fill-rule stroke stroke-width stroke-opacity stroke-linecap stroke-linejoin stroke-dasharray stroke-dashoffset font-family font-size font-style font-weight text-anchor dominant-baseline shape-rendering visibility';
const OWN = { opacity: '1', display: 'inline', 'stop-color': 'rgb(0, 0, 0)' };

function copyStyles(from: Element, to: Element, parent?: CSSStyleDeclaration): void {
  const style = getComputedStyle(from);
  const copy = (name: string, unless: string | undefined): void => {
    const value = style.getPropertyValue(name);
    if (value && value !== unless) to.setAttribute(name, value);
  };
  // Values that merely inherit stay unset, so that <use> can still pass its own down.
  for (const name of INHERITED.split(' ')) copy(name, parent?.getPropertyValue(name));
  if (parent) for (const [name, initial] of Object.entries(OWN)) copy(name, initial);
  for (let i = 0; i < from.children.length; i++) copyStyles(from.children[i], to.children[i], style);
}

/** An inline `<svg>`, drawn at the size at which it shows. */
export class SvgPainter implements Painter {
  readonly dither = 'none';
  readonly #svg: SVGSVGElement;
  #stale = true;
  #loading = false;
  #draw: ((context: Context) => void) | undefined;
  #failure: unknown;

  constructor(svg: SVGSVGElement) {
    this.#svg = svg;
  }

  paint(context: Context, style: Style, dirty: boolean): boolean {
    const draw = this.#draw;
    this.#draw = undefined;
    this.#stale ||= dirty;
    if (this.#stale && !this.#loading) void this.#load(style);
    if (this.#failure) throw this.#failure;
    draw?.(context);
    return draw !== undefined;
  }

  async #load(style: Style): Promise<void> {
    this.#stale = false;
    this.#loading = true;
    this.#failure = undefined;
    const svg = this.#svg;
    const box = svg.viewBox.baseVal;
    const length = (name: 'width' | 'height'): number =>
      Number(svg.getAttribute(name)?.replace('px', '')) || box?.[name] || style[name];
    const [width, height] = [length('width'), length('height')];
    const { from, to } = place(width, height, style);
    const [across, down] = [to[2] / from[2], to[3] / from[3]];

    const copy = svg.cloneNode(true) as SVGSVGElement;
    copyStyles(svg, copy);
    if (!box?.width) copy.setAttribute('viewBox', `0 0 ${width} ${height}`);
    copy.setAttribute('width', String(width));
    copy.setAttribute('height', String(height));
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy).replace(/\p{Cs}/gu, ''))}`;
    try {
      await image.decode();
      this.#draw = (context) =>
        context.drawImage(image, to[0] - from[0] * across, to[1] - from[1] * down, width * across, height * down);
    } catch (cause) {
      this.#failure = problem(
        'bad-source',
        'The SVG could not be drawn.',
        'Under a Content-Security-Policy, allow data: in img-src.',
        cause,
      );
    }
    this.#loading = false;
  }
}
