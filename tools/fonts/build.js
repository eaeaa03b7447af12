// Writes the font data in src/fonts/ from the npm packages. A test checks that it is current.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { CHARACTERS, FACES } from './families.js';
import { BUILT_IN_CHARACTERS, builtIn } from './tiny5.js';

const NOTICE = `// Made by \`npm run fonts\` from Galmuri and Tiny5. LICENSE-FONT has their licence, the SIL OFL 1.1.\n`;

/** The fields of a `PackedFont`, as source. */
function pack(characters, glyphOf) {
  const glyphs = characters.map((char) => {
    if (!glyphOf(char)) throw new Error(`A font has no ${char}`);
    return glyphOf(char);
  });
  const rows = glyphs.flatMap(({ dots }) => dots.map(([, y]) => y));
  const floor = Math.min(...rows);
  const packed = glyphs.map(({ advance, dots }) => {
    const overhang = -Math.min(0, ...dots.map(([x]) => x));
    const bits = [];
    for (const [x, y] of dots) bits[y - floor] |= 1 << (x + overhang);
    return [advance, overhang, ...bits].map((value = 0) => value.toString(36)).join(' ');
  });
  return `floor: ${floor}, glyphs: ${JSON.stringify(String(packed))}`;
}

/** The characters as source, by the first and last of each range. */
function ranged(characters) {
  const follows = (i) => characters[i]?.charCodeAt(0) - characters[i - 1]?.charCodeAt(0) === 1;
  const ends = characters.flatMap((char, i) => [...(follows(i) ? [] : char), ...(follows(i + 1) ? [] : char)]);
  return `/* @__PURE__ */ charactersIn(${quoted(ends)})`;
}

const quoted = (characters) =>
  JSON.stringify(characters.join('')).replace(
    /[^\S ]|\p{Cf}/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

function faces() {
  const rows = FACES.map(
    ({ family, weight, size, descent, glyphOf }) =>
      `  { family: '${family}', weight: '${weight}', size: ${size}, descent: ${descent}, characters, ${pack(CHARACTERS, glyphOf)} },`,
  );
  return `${NOTICE}import { charactersIn, type PixelFace } from './bitmap.js';

const characters = ${ranged(CHARACTERS)};

export const FACES: readonly PixelFace[] = [
${rows.join('\n')}
];
`;
}

const builtInFont = () => `${NOTICE}import { charactersIn, type PackedFont } from './bitmap.js';

export const BUILT_IN: PackedFont = { characters: ${ranged(BUILT_IN_CHARACTERS)}, ${pack(BUILT_IN_CHARACTERS, builtIn)} };
`;

/** What each file should hold, by its path. */
export const buildFonts = () =>
  new Map([
    ['src/fonts/faces.data.ts', faces()],
    ['src/fonts/built-in.data.ts', builtInFont()],
  ]);

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, text] of buildFonts()) writeFileSync(path, text);
}
