import { readFileSync } from 'node:fs';
import { PAGES } from '../../docs/tools/generate.js';

/** The manual's code blocks in one language, each with a name that can be a file's. */
export const examplesIn = (language) =>
  PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(
      ([, code], i) => ({
        name: `${/\w+(?=\.md)/.exec(page)}-${i + 1}`,
        code,
      }),
    ),
  );
