import { quote } from '../../text.js';
import type { PainterHost } from '../painter.js';
import type { Files } from './files.js';
import type { Budget } from './limits.js';

/** As in the browser, an SVG file that is given as a data URL can load no other file. */
const mayLoad = (from: Element): boolean => !from.ownerDocument.URL.startsWith('data:');

/** Resolves the addresses in one drawing: files become data URLs, and elements elsewhere are noted to be copied in. */
export class References {
  /** What is pointed at, and whether by a `<use>`. */
  readonly targets = new Map<Element, boolean>();
  readonly #host: PainterHost;
  readonly #files: Files;
  readonly #budget: Budget;
  readonly #ids = new Map<Element, string>();
  readonly #taken = new Set<string>();

  constructor(host: PainterHost, files: Files, budget: Budget) {
    this.#host = host;
    this.#files = files;
    this.#budget = budget;
  }

  /** Each shadow root and each file has ids of its own, and the image has one set. */
  idOf(element: Element): string {
    let id = this.#ids.get(element);
    if (id) return id;
    id = /^[\w-]+$/.test(element.id) && !this.#taken.has(element.id) ? element.id : `oled-${this.#ids.size}`;
    this.#ids.set(element, id);
    this.#taken.add(id);
    return id;
  }

  /** The element that an address in `from` points at, in the page or in an SVG file. */
  find(address: string, from: Element, byUse = false): Element | undefined {
    const url = URL.canParse(address, from.baseURI) ? new URL(address, from.baseURI) : undefined;
    const file = url?.href.split('#')[0];
    const local = !url || address.startsWith('#') || file === from.ownerDocument.URL.split('#')[0];
    if (!local && !mayLoad(from)) return undefined;
    const root = local ? (from.getRootNode() as Document | Element) : this.#files.get('SVG file', file!)?.value;
    const typed = address.slice(address.indexOf('#') + 1);
    const id = typed.replace(/(%[\da-f]{2})+/gi, (escaped) => new URLSearchParams(`=${escaped}`).get('')!);
    const target =
      root && ('getElementById' in root ? root.getElementById(id) : root.querySelector(`[id="${CSS.escape(id)}"]`));
    if (root && !target && byUse)
      this.#host.warn(`<use> points at ${quote(address)}, which is not there. Check the id.`);
    if (!target) return undefined;
    this.targets.set(target, byUse || this.targets.get(target) === true);
    return target;
  }

  /** A data URL, or nothing while the file is on its way or if it has failed. */
  image(address: string, from: Element): string {
    if (address.startsWith('data:')) return (this.#budget.addBytes((3 * address.length) / 4), address);
    const file =
      mayLoad(from) && URL.canParse(address, from.baseURI)
        ? this.#files.get('image', new URL(address, from.baseURI).href)
        : undefined;
    this.#budget.addBytes(file?.bytes ?? 0);
    return file?.value ?? '';
  }

  /** A CSS value with each `url()` resolved. Strings are passed over, since they are text. */
  inValue(name: string, value: string, from: Element): string {
    if (!value.includes('url(')) return value;
    const pointsAtElement = /^(fill|stroke|filter|clip-path|offset-path|marker)/.test(name);
    return value.replace(
      /"[^"\\]*(?:\\.[^"\\]*)*"|url\(\s*("[^"\\]*(?:\\.[^"\\]*)*"|[^)]*)\s*\)/g,
      (whole, argument?: string) => {
        if (argument === undefined) return whole;
        const address = argument.replace(/^["']|["']$/g, '');
        const plain = address.replace(/\\(.)/g, '$1');
        if (!pointsAtElement && !address.startsWith('#'))
          return address.startsWith('data:') ? (this.image(plain, from), whole) : `url("${this.image(plain, from)}")`;
        const target = this.find(plain, from);
        return `url("#${target ? this.idOf(target) : 'oled-missing'}")`;
      },
    );
  }
}
