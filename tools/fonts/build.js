// Writes the font data in src/fonts/ from the npm packages. A test checks that it is current.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import subsetFont from 'subset-font';
import svg2ttf from 'svg2ttf';
import { CHARACTERS, FACES } from './families.js';
import { outlineOf } from './glyphs.js';

/** Font units in a pixel. A power of two, so that the rasteriser's fixed-point sums are exact. */
const UNIT = 16;
const COPYRIGHT = 'Copyright 2019-2025 Lee Minseo, and 2022-2024 The Tiny5 Project Authors. SIL Open Font License 1.1.';

async function fileOf({ family, size, descent, glyphOf }) {
  const glyphs = CHARACTERS.map((char) => {
    const glyph = glyphOf(char);
    if (!glyph) throw new Error(`${family} has no ${char}`);
    return `<glyph unicode="&#${char.codePointAt(0)};" horiz-adv-x="${glyph.advance * UNIT}" d="${outlineOf(glyph, UNIT)}"/>`;
  });
  const face = `<font-face font-family="${family}" units-per-em="${size * UNIT}" ascent="${size * UNIT}" descent="${-descent * UNIT}" underline-position="${-UNIT}" underline-thickness="${UNIT}"/>`;
  const svg = `<svg><font id="${family}" horiz-adv-x="${size * UNIT}">${face}${glyphs.join('')}</font></svg>`;
  const { buffer } = svg2ttf(svg, {
    ts: 0,
    copyright: COPYRIGHT,
    description: 'A pixel font',
    url: 'https://openfontlicense.org',
  });
  // Subsetting keeps every glyph, and drops tables that are a third of the file.
  const file = await subsetFont(Buffer.from(buffer), CHARACTERS.join(''), { targetFormat: 'woff2' });
  return file.toString('base64');
}

function unicodeRange() {
  const runs = [];
  for (const code of CHARACTERS.map((char) => char.codePointAt(0))) {
    if (runs.at(-1)?.[1] === code - 1) runs.at(-1)[1] = code;
    else runs.push([code, code]);
  }
  return runs.map((run) => `U+${[...new Set(run)].map((code) => code.toString(16)).join('-')}`).join(',');
}

async function faces() {
  const rows = [];
  for (const face of FACES)
    rows.push(
      `  { family: '${face.family}', weight: '${face.weight}', size: ${face.size}, descent: ${face.descent}, woff2: '${await fileOf(face)}' },`,
    );
  return `// Made by \`npm run fonts\` from Galmuri and Tiny5. LICENSE-FONT has their licence, the SIL OFL 1.1.

export const UNICODE_RANGE: string = '${unicodeRange()}';

/** \`size\` is the pixel grid and the ascent, and \`woff2\` is the file in base 64. */
export const FACES: readonly { family: string; weight: string; size: number; descent: number; woff2: string }[] = [
${rows.join('\n')}
];
`;
}

/** What each file should hold, by its path. */
export const buildFonts = async () => new Map([['src/fonts/faces.data.ts', await faces()]]);

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of await buildFonts()) writeFileSync(path, text);
}
