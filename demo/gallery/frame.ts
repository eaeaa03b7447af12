import { feed } from './feed.js';
import { sanitize } from './sanitize.js';

/** Holds a dashboard in a shadow root, so that its CSS and the demo's never meet. */
export class DashboardFrame {
  readonly element = document.createElement('div');
  readonly #root = this.element.attachShadow({ mode: 'open' });
  readonly #sheet = new CSSStyleSheet();

  constructor() {
    this.element.style.display = 'contents';
    this.#root.adoptedStyleSheets = [this.#sheet];
  }

  /** Says whether anything had to be taken out. */
  show({ html, css }: { html: string; css: string }): boolean {
    const safe = sanitize(html, css);
    // A constructed sheet ignores `@import`.
    this.#sheet.replaceSync(safe.css);
    this.#root.replaceChildren(safe.nodes);
    this.tick();
    return safe.altered;
  }

  tick(): void {
    feed(this.#root);
  }
}
