import { toOledError, type OledError } from '../errors.js';
import type { Panel } from '../panels/panel.js';
import { fetchDefinition } from './options.js';

const RETRY_MS = 5000;

/** Keeps the definition at a URL loaded. A kiosk may start before its network, so a failed fetch is tried again. */
export class DefinitionLoader {
  panel: Panel | undefined;
  error: OledError | undefined;
  readonly #onChange: () => void;
  #url: string | undefined;
  #timer = 0;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  load(url: string | undefined): void {
    if (url === this.#url) return;
    clearTimeout(this.#timer);
    this.#url = url;
    this.panel = this.error = undefined;
    if (url) void this.#fetch(url);
  }

  async #fetch(url: string): Promise<void> {
    const result = await fetchDefinition(url).catch(toOledError);
    if (url !== this.#url) return;
    [this.panel, this.error] = result instanceof Error ? [undefined, result] : [result, undefined];
    if (this.error?.cause && !(this.error.cause instanceof SyntaxError))
      this.#timer = setTimeout(() => this.#fetch(url), RETRY_MS);
    this.#onChange();
  }
}
