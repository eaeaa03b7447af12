// Writes the files that are made from the source. A test checks that they are current.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { manualPages } from '../site/manual.js';
import { buildManifest } from './manifest.js';
import { buildSchema } from './schema.js';
import { buildTables } from './tables.js';

export const PAGES = manualPages();

/** What each file should hold, by its path. */
export async function generate() {
  const manifest = buildManifest();
  const tables = buildTables(manifest);
  const fill = (page) =>
    readFileSync(page, 'utf8').replace(
      /<!-- table: (\S+) -->\n+(?:\|.*\n)*/g,
      (_, name) => `<!-- table: ${name} -->\n\n${tables[name]}\n\n`,
    );
  const files = [
    ['custom-elements.json', JSON.stringify(manifest)],
    ['panel.schema.json', JSON.stringify(buildSchema())],
    ...PAGES.map((page) => [page, fill(page)]),
  ];
  const tidy = async ([path, text]) => [path, await format(text, { ...(await resolveConfig(path)), filepath: path })];
  return new Map(await Promise.all(files.map(tidy)));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of await generate()) writeFileSync(path, text);
}
