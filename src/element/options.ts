import { messageOf, OledError, problem } from '../errors.js';
import { checkSize, parseDefinition } from '../panels/file.js';
import type { Panel } from '../panels/panel.js';
import { OPTION_NAMES, type DisplayOptions } from '../settings/options.js';
import { quote } from '../text.js';
import type { OptionsElement } from './attributes.js';

const FETCH_MS = 10_000;

/** An element's properties as the driver's options. */
export function optionsOf(element: OptionsElement, panel = element.panel): DisplayOptions {
  const given = OPTION_NAMES.map((name) => [name, element[name] ?? undefined]);
  const json = typeof panel === 'string' && panel.includes('{');
  return { ...Object.fromEntries(given), panel: json ? parseDefinition(panel) : panel } as DisplayOptions;
}

export async function fetchDefinition(url: string): Promise<Panel> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(FETCH_MS) });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    let size = 0;
    const limit = new TransformStream<Uint8Array<ArrayBuffer>, Uint8Array<ArrayBuffer>>({
      transform(chunk, stream) {
        checkSize((size += chunk.length), 'bad-definition', 'panel definition');
        stream.enqueue(chunk);
      },
    });
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    await response.body?.pipeThrough(limit).pipeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
    return parseDefinition(await new Blob(chunks).arrayBuffer());
  } catch (cause) {
    if (cause instanceof OledError) throw cause;
    throw problem(
      'bad-definition',
      `The panel definition ${quote(url)} could not be fetched: ${messageOf(cause)}`,
      'Check the address in panel-src.',
      cause,
    );
  }
}
