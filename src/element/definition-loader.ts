import { messageOf, OledError, oledError } from '../errors.js';
import { readFile } from '../network/read-file.js';
import { Download } from '../network/retry.js';
import { LARGEST_FILE, parseDefinition } from '../panels/file.js';
import type { Panel } from '../panels/panel.js';
import { quote } from '../text.js';

async function fetchDefinition(url: string, afterFailure: boolean): Promise<Panel> {
  try {
    const file = await readFile(url, { cache: afterFailure ? 'reload' : 'default', mostBytes: LARGEST_FILE });
    return parseDefinition(await file.arrayBuffer());
  } catch (cause) {
    if (cause instanceof OledError) throw cause;
    throw oledError(
      'bad-definition',
      `The panel definition ${quote(url)} could not be fetched: ${messageOf(cause)}`,
      'Check the address in panel-src. It is tried again by itself.',
      cause,
    );
  }
}

/** Keeps the definition at a URL loaded. */
export class DefinitionLoader {
  /** The last good definition, which stays while a newer one is on its way or failing. */
  panel: Panel | undefined;
  readonly #onChange: () => void;
  #url: string | undefined;
  #download: Download<Panel> | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get error(): OledError | undefined {
    return this.#download?.failure?.cause as OledError | undefined;
  }

  /** Undefined forgets the definition. */
  load(url: string | undefined): void {
    if (url === undefined) this.panel = undefined;
    if (url === this.#url) return;
    this.stop();
    this.#url = url;
    if (url === undefined) return;
    this.#download = new Download({
      key: `definition ${url}`,
      fetcher: (afterFailure) => fetchDefinition(url, afterFailure),
      onChange: () => {
        this.panel = this.#download?.value ?? this.panel;
        this.#onChange();
      },
    });
  }

  /** The next `load` fetches the definition afresh. */
  stop(): void {
    this.#download?.cancel();
    this.#download = undefined;
    this.#url = undefined;
  }
}
