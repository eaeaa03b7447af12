import type { Markup } from '../gallery/dashboards.js';
import { sanitize } from './sanitize.js';

/** With this, the element can read the frame's page, and no script can run in it. */
export const SANDBOX = 'allow-same-origin';

/** It lets `@container` ask for the panel's size. As the first rule, it also makes any later `@import` invalid. */
export const FIRST_RULE = 'body { container-type: size; }';

/** A second guard against requests, behind the sanitizer. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:";

/** Holds a dashboard as a page of its own, so that its CSS and the demo's never meet. */
export class DashboardFrame {
  readonly element = document.createElement('iframe');
  #safe = sanitize({ html: '', css: '' });

  constructor() {
    this.element.title = 'The dashboard';
    this.element.sandbox.add(SANDBOX);
    this.element.srcdoc = `<!doctype html><html lang="en"><meta http-equiv="Content-Security-Policy" content="${POLICY}"><style></style><body>`;
    // A frame starts afresh each time that it is put in the page.
    this.element.addEventListener('load', () => this.#fill());
  }

  /** Undefined until the frame has loaded. */
  get page(): Document | undefined {
    const page = this.element.contentDocument;
    return page?.body && page.querySelector('style') ? page : undefined;
  }

  /** Returns whether anything had to be left out. */
  show(markup: Markup): boolean {
    this.#safe = sanitize(markup);
    this.#fill();
    return this.#safe.altered;
  }

  /** The page is changed in place, since the panel would blink if it were loaded again. */
  #fill(): void {
    const { page } = this;
    if (!page) return;
    page.querySelector('style')!.textContent = `${FIRST_RULE}\n${this.#safe.css}`;
    page.body.replaceChildren(page.importNode(this.#safe.nodes, true));
  }
}
