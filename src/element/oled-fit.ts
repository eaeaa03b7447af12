import { css, html, type CSSResultGroup, type TemplateResult } from 'lit';
import { fitText, FIT, type Fitting } from '../content/fit-text.js';
import { BaseElement } from './base-element.js';

/**
 * One line of text, in the largest crisp size that fits its box, up to its own `font-size`.
 *
 * @tag oled-fit
 *
 * @slot - The text.
 */
export class OledFit extends BaseElement implements Fitting {
  static override styles: CSSResultGroup = css`
    :host {
      display: block;
      box-sizing: border-box;
      width: -webkit-fill-available;
      min-width: 0;
    }
    :host([hidden]) {
      display: none;
    }
    /* Its width never follows the text, and its height is that of a line at full size, so nothing around it moves. */
    div {
      display: flex;
      align-items: center;
      height: 100%;
      contain: inline-size;
    }
    div::before {
      content: '\\a0';
      width: 0;
    }
    span {
      flex: 1;
      min-width: 0;
      line-height: normal;
      white-space: nowrap;
    }
  `;

  readonly #mutations = new MutationObserver(() => this[FIT]());
  readonly #resizes = new ResizeObserver(() => this[FIT]());

  /** @internal */
  override connectedCallback(): void {
    super.connectedCallback();
    this.#mutations.observe(this, { childList: true, subtree: true, characterData: true, attributes: true });
    this.#resizes.observe(this);
  }

  /** @internal */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#mutations.disconnect();
    this.#resizes.disconnect();
  }

  /** @internal */
  [FIT](): boolean {
    const line = this.shadowRoot?.querySelector('span');
    return Boolean(line && this.isConnected && fitText(this, line));
  }

  protected override render(): TemplateResult {
    return html`<div>
      <span><slot></slot></span>
    </div>`;
  }

  protected override firstUpdated(): void {
    this[FIT]();
  }
}
