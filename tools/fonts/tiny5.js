import { readFont } from './glyphs.js';

const SUBSETS = ['latin', 'latin-ext', 'greek', 'cyrillic'];

export const tiny5 = readFont(8, ...SUBSETS.map((name) => `@fontsource/tiny5/files/tiny5-${name}-400-normal.woff2`));
