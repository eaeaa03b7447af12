import { LitElement, type CSSResultOrNative } from 'lit';

function sheetFor(view: Window & typeof globalThis, style: CSSResultOrNative): CSSStyleSheet {
  const sheet = new view.CSSStyleSheet();
  sheet.replaceSync('cssText' in style ? style.cssText : Array.from(style.cssRules, (rule) => rule.cssText).join(''));
  return sheet;
}

/** A Lit element that keeps its styles in any document, such as an iframe's or a picture-in-picture window's. */
export class BaseElement extends LitElement {
  /** @internal A constructed style sheet belongs to one document, so a shadow root loses its sheets when it moves. */
  adoptedCallback(): void {
    const view = this.ownerDocument.defaultView;
    const { elementStyles } = this.constructor as typeof LitElement;
    if (view && this.shadowRoot)
      this.shadowRoot.adoptedStyleSheets = elementStyles.map((style) => sheetFor(view, style));
  }

  /** @internal The element may have moved before it first connects. */
  protected override createRenderRoot(): HTMLElement | DocumentFragment {
    if (this.ownerDocument === document) return super.createRenderRoot();
    const root = this.shadowRoot ?? this.attachShadow({ mode: 'open' });
    this.adoptedCallback();
    return root;
  }
}
