import { css, html } from 'lit';
import { adoptDefaults, headingsFor } from './html/defaults.js';
import type { Layout } from './painter.js';

export const stageView = html`<div class="stage" popover="manual" inert>
  <i class="probe"></i>
  <div class="box"><slot></slot></div>
</div>`;

export const stageStyles = css`
  /* As a popover it is fixed to the window, whatever transforms lie above it, so nothing in it can scroll the page. */
  .stage {
    display: block;
    position: fixed;
    inset: 0 auto auto 0;
    width: 0;
    height: 0;
    margin: 0;
    padding: 0;
    border: 0;
    overflow: clip;
    contain: strict;
    opacity: 0;
    visibility: visible;
    color: #fff;
    forced-color-adjust: none;
  }
  .probe {
    display: none;
    border-top: 0.01px solid;
  }
  .box.html {
    all: initial;
    color: #fff;
    color-scheme: dark;
    forced-color-adjust: none;
    font: 10px oled-10;
    font-synthesis: none;
    --oled-html: on;
  }
  .box,
  .box.html {
    display: block;
    container-type: size;
    transform-origin: 0 0;
  }
`;

/** The unseen box, of the panel's size, in which the browser lays the element's children out. */
export class LayoutBox {
  readonly box: HTMLElement;
  readonly #popover: HTMLElement;
  readonly #probe: HTMLElement;
  #key = '';

  constructor(root: ParentNode) {
    this.#popover = root.querySelector('.stage')!;
    this.#probe = root.querySelector('.probe')!;
    this.box = root.querySelector('.box')!;
  }

  /** Brings the box in line with the panel, the screen and the element's place in the page. */
  arrange({ width, height, content }: Layout): void {
    const { box } = this;
    if (!box.isConnected) return;
    if (this.#popover.popover && !this.#popover.matches(':popover-open')) this.#popover.showPopover();
    if (content) adoptDefaults((box.getRootNode() as ShadowRoot).host.getRootNode());
    // The thinnest border is one screen pixel. `devicePixelRatio` would miss CSS zoom, and be wrong under emulation.
    const screenPixel = parseFloat(getComputedStyle(this.#probe).borderTopWidth) || 1;
    const key = [width, height, content, screenPixel].join();
    if (key === this.#key) return;
    this.#key = key;
    box.classList.toggle('html', content === 'html');
    // The zoom makes borders and text snap to panel pixels. The scale undoes it for scripts that measure their parent.
    const zoom = screenPixel === 1 ? 1 : screenPixel * 1.00001;
    box.style.cssText = `width: ${width}px; height: ${height}px; zoom: ${zoom}; transform: scale(${1 / zoom}); ${headingsFor(width, height)}`;
  }

  /** What a value with `var()` in it comes to here. */
  resolve(property: 'color' | 'font', value: string): string {
    if (!/var\(|currentcolor|inherit|light-dark\(/i.test(value)) return value;
    this.#probe.style[property] = value;
    return getComputedStyle(this.#probe)[property] || value;
  }
}

/** The children that the browser renders: a shadow root's in place of the host's own, and what a slot was given. */
export function flatChildren(element: Element): Iterable<Node> {
  const assigned = element instanceof HTMLSlotElement ? element.assignedNodes() : [];
  if (assigned.length > 0) return assigned;
  const closed = element instanceof HTMLDetailsElement && !element.open;
  return closed
    ? element.querySelectorAll(':scope > summary:first-of-type')
    : (element.shadowRoot ?? element).childNodes;
}
