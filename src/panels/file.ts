import { oledError, type OledErrorCode } from '../errors.js';
import { isRecord } from '../text.js';
import { parseLooseJson } from './loose-json.js';
import type { Panel, PanelDefinition } from './panel.js';
import { FORMAT_VERSION, resolvePanel } from './resolve.js';

/** Text, or the bytes of a file. */
export type FileContent = string | ArrayBuffer | ArrayBufferView;

export const LARGEST_FILE = 1_000_000;

function checkSize(size: number, code: OledErrorCode, what: string): void {
  if (size <= LARGEST_FILE) return;
  throw oledError(
    code,
    `The ${what} is larger than 1 MB.`,
    `A ${what} is a few kilobytes. Check that this is the right file.`,
  );
}

/** UTF-16 is recognised by its byte-order mark, or by the zero bytes that ASCII leaves in it. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

/** Reads a file however an editor saved it. */
export function readText(content: FileContent, code: OledErrorCode, what: string): string {
  let text: string;
  if (typeof content === 'string') {
    checkSize(content.length, code, what);
    text = content;
  } else if (content instanceof ArrayBuffer || ArrayBuffer.isView(content)) {
    checkSize(content.byteLength, code, what);
    const bytes = ArrayBuffer.isView(content)
      ? new Uint8Array(content.buffer, content.byteOffset, content.byteLength)
      : new Uint8Array(content);
    text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  } else {
    throw oledError(code, `The ${what} is neither text nor bytes.`, 'Pass a string, an ArrayBuffer or a Uint8Array.');
  }
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n');
}

/** Reads and checks a definition's JSON, in which comments, bare keys, hex and any quotes are allowed. */
export function parseDefinition(content: FileContent): Panel {
  const text = readText(content, 'bad-definition', 'panel definition');
  const example = 'It should look like {"version": 1, "preset": "ssd1306-128x64"}.';
  const data = parseLooseJson(text, example);
  if (!isRecord(data)) throw oledError('bad-definition', 'The panel definition is not a JSON object.', example);
  return resolvePanel(data);
}

/** Writes a definition as versioned JSON. Every field is spelled out, so the file does not depend on a preset. */
export function stringifyDefinition(definition: string | PanelDefinition): string {
  const { name, chip, width, height, ...otherFields } = resolvePanel(definition);
  const fields = Object.entries({ version: FORMAT_VERSION, name, chip, width, height, ...otherFields });
  return `{\n${fields.map(([field, value]) => `  "${field}": ${JSON.stringify(value)}`).join(',\n')}\n}\n`;
}
