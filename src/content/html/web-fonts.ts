import { glyphOf, type PixelFace } from '../../fonts/bitmap.js';
import { FACES, fileOf } from '../../fonts/faces.js';
import { quote } from '../../text.js';
import type { PainterHost } from '../painter.js';
import type { Files } from './files.js';
import type { Budget } from './limits.js';
import { gridOf, offGridWarning } from './pixel-grid.js';
import type { Declarations } from './properties.js';
import { readSheets, sheetsOf, unquote, type Face } from './sheets.js';

/** One font as the content uses it. */
export interface FontUse {
  families: string;
  weight: string;
  style: string;
  /** In panel pixels. */
  size: number;
  /** The whole of it, as a canvas takes it. */
  css: string;
  text: string;
  /** A pixel font is among its families, at a size on its grid. Known once the fonts are embedded. */
  pixel: boolean;
}

const ranges = new WeakMap<Face, number[][]>();

function covers(face: Face, code: number): boolean {
  if (!ranges.has(face)) {
    const parts = (face.descriptors['unicode-range'] ?? 'U+0-10FFFF')
      .split(',')
      .map((part) => part.trim().slice(2).split('-'));
    ranges.set(
      face,
      parts.map(([first, last = first]) => [parseInt(first, 16), parseInt(last, 16)]),
    );
  }
  return ranges.get(face)!.some(([first, last]) => code >= first && code <= last);
}

/** The faces among which the browser will choose: those of the style, and the nearest in weight on each side. */
function candidates(faces: Face[], { style, weight }: FontUse): Face[] {
  const styled = faces.filter(
    ({ descriptors }) => /^normal|^auto/.test(descriptors['font-style'] ?? 'normal') === (style === 'normal'),
  );
  const gaps = (styled.length > 0 ? styled : faces).map((face) => {
    const range = (face.descriptors['font-weight'] ?? '').replace('bold', '700').split(' ');
    const [least, most = least] = range.map((part) => Number(part) || 400);
    return { face, gap: Math.min(Math.max(Number(weight), least), most) - Number(weight) };
  });
  const above = Math.min(...gaps.map(({ gap }) => (gap >= 0 ? gap : Infinity)));
  const below = Math.max(...gaps.map(({ gap }) => (gap <= 0 ? gap : -Infinity)));
  return gaps.filter(({ gap }) => gap === above || gap === below).map(({ face }) => face);
}

const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** The browser may add an ellipsis or a hyphen to any text. With every digit, a new reading needs no new file. */
const ADDED = '…-‐0123456789';

/** The face of a weight, if the family is one of ours. */
const pixelFace = (family: string, weight: string): PixelFace | undefined =>
  FACES.find((face) => same(face.family, family) && Number(weight) <= Number(face.weight.split(' ')[1]));

const lastRules = new Map<PixelFace, { characters: string; rule: string }>();

function pixelRule(face: PixelFace, text: string): string {
  const characters = [...new Set(text.normalize() + text + ADDED)].sort().join('');
  const last = lastRules.get(face);
  if (last?.characters === characters) return last.rule;
  const binary = Array.from(fileOf(face, characters), (byte) => String.fromCharCode(byte)).join('');
  const rule = `@font-face{font-family:${face.family};font-weight:${face.weight};src:url(data:font/ttf;base64,${btoa(binary)})}`;
  lastRules.set(face, { characters, rule });
  return rule;
}

/** Collects the fonts of one drawing, and embeds just the files that its characters need. */
export class WebFonts {
  readonly #host: PainterHost;
  readonly #files: Files;
  readonly #uses = new Map<string, FontUse>();

  constructor(host: PainterHost, files: Files) {
    this.#host = host;
    this.#files = files;
  }

  /** `scale` is how much larger than its `font-size` the text comes out. */
  use(style: Declarations, text: string, scale: number): FontUse {
    const [families, weight] = [style['font-family'], style['font-weight']];
    const size = Number((scale * parseFloat(style['font-size'])).toFixed(3));
    const css = `${style['font-style']} ${weight} ${size}px ${families}`;
    const use = this.#uses.get(css) ?? {
      families,
      weight,
      style: style['font-style'],
      size,
      css,
      text: '',
      pixel: false,
    };
    this.#uses.set(css, use);
    const recased = style['text-transform'] !== 'none' || style['font-variant-caps'] !== 'normal';
    use.text += recased ? text + text.toUpperCase() + text.toLowerCase() + text.toLocaleUpperCase('tr') : text;
    return use;
  }

  /** The `@font-face` rules. */
  embed(budget: Budget): string {
    const needed = new Set<Face>();
    const texts = new Map<PixelFace, string>();
    for (const use of this.#uses.values()) {
      // The font that has the space sets the line's height, even if it draws nothing.
      let chars = [...new Set(` ${use.text.replace(/[\t\n\r]/g, '')}`)];
      for (const family of use.families.match(/"(?:[^"\\]|\\.)*"|[^,\s][^,]*/g)?.map(unquote) ?? []) {
        if (chars.length === 0) break;
        const ours = pixelFace(family, use.weight);
        if (ours) {
          texts.set(ours, `${texts.get(ours) ?? ''} ${use.text}`);
          if (chars.some((char) => glyphOf(ours, char))) this.#checkGrid(use, ours.family, ours.size);
          chars = chars.filter((char) => !glyphOf(ours, char));
          continue;
        }
        const faces = candidates(this.#facesOf(family), use).filter((face) =>
          chars.some((char) => covers(face, char.codePointAt(0)!)),
        );
        for (const face of faces) needed.add(face);
        if (faces.length > 0) this.#checkGrid(use, faces[0].family);
      }
    }
    const rules = [...texts].map(([face, text]) => pixelRule(face, text));
    return rules.concat([...needed].map((face) => this.#ruleFor(face, budget))).join('');
  }

  #facesOf(family: string): Face[] {
    const named = (faces: readonly Face[]): Face[] => faces.filter((face) => same(face.family, family));
    const { faces, closed } = readSheets(sheetsOf(document));
    if (named(faces).length > 0) return named(faces);
    let known = false;
    document.fonts.forEach((face) => (known ||= same(unquote(face.family), family)));
    if (!known) return [];
    const fetched = named(closed.flatMap((url) => this.#files.get('style sheet', url)?.value.faces ?? []));
    if (fetched.length === 0 && !this.#files.pending)
      this.#host.warn(
        `The font ${quote(family)} is left out, since its file cannot be found. Declare it with @font-face in a style sheet, and not with new FontFace().`,
      );
    return fetched;
  }

  #checkGrid(use: FontUse, family: string, grid?: number): void {
    // A page with no layout does not load its fonts.
    if (!grid && !document.fonts.check(use.css, use.text))
      return void document.fonts.load(use.css, use.text).catch(() => {});
    grid ??= gridOf(family, use.weight, use.text);
    const warning = grid && use.text.trim() && offGridWarning(family, grid, use.size);
    if (warning) this.#host.warn(warning);
    else if (grid) use.pixel = true;
  }

  #ruleFor({ family, src, descriptors }: Face, budget: Budget): string {
    const sources = [...(src.match(/local\("[^"]*"\)/g) ?? [])];
    for (const [, url, format = ''] of src.matchAll(/url\("([^"]*)"\)(?: format\(([^)]*)\))?/g)) {
      if (/embedded|svg/.test(format) || /\.eot\b/.test(url.slice(-40))) continue;
      const file = this.#files.get('font', url);
      budget.addBytes(file?.bytes ?? 0);
      if (file) sources.push(`url("${file.value}")`);
      // As in the page, the next file is tried only if this one has failed.
      if (file || this.#files.pending) break;
    }
    const rest = Object.entries(descriptors).map(([name, value]) => `${name}:${value};`);
    return sources.length > 0
      ? `@font-face{font-family:${JSON.stringify(family)};${rest.join('')}src:${sources.join()}}`
      : '';
  }
}
