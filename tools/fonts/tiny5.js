import { drawn, readFont, span } from './glyphs.js';

const SUBSETS = ['latin', 'latin-ext', 'greek', 'cyrillic'];

export const tiny5 = readFont(8, ...SUBSETS.map((name) => `@fontsource/tiny5/files/tiny5-${name}-400-normal.woff2`));

/** Tiny5's own are all diagonals, which read as a checkerboard when they are enlarged. The widths are the same. */
const REDRAWN = {
  4: drawn('#.# #.# ### ..# ..#'),
  6: drawn('### #.. ### #.# ###'),
  8: drawn('### #.# ### #.# ###'),
  9: drawn('### #.# ### ..# ###'),
  '%': drawn('##.# ##.# ..#. .#.. #.## #.##'),
};

/** Pages are laid out by the built-in font's widths, so these stay as they are whatever the npm package has. */
const FIXED = {
  1: drawn('.# ## .# .# .#'),
  '\xad': { advance: 1, dots: [] },
  Ì: drawn('#. .# .. .# .# .# .# .#'),
  Í: drawn('.# #. .. #. #. #. #. #.'),
  Î: drawn('.#. #.# ... .#. .#. .#. .#. .#.'),
  Ï: drawn('#.# ... .#. .#. .#. .#. .#.'),
  ì: drawn('#. .# .. .# .# .# .#'),
  í: drawn('.# #. .. #. #. #. #.'),
  î: drawn('.#. #.# ... .#. .#. .#. .#.'),
  ï: drawn('#.# ... .#. .#. .#. .#.'),
  Ā: drawn('.### .... .##. #..# #### #..# #..#'),
  Ć: drawn('...# ..#. .... .##. #..# #... #..# .##.'),
  đ: drawn('..#. .### .##. #.#. #.#. .##.'),
  Ē: drawn('.### .... #### #... ###. #... ####'),
  Ĩ: drawn('## .. #. #. #. #. #.'),
  ĩ: drawn('## .. #. #. #. #.'),
  Ī: drawn('### ... .#. .#. .#. .#. .#.'),
  ī: drawn('### ... .#. .#. .#. .#.'),
  Ĭ: drawn('#.# .#. ... .#. .#. .#. .#. .#.'),
  ĭ: drawn('#.# .#. ... .#. .#. .#. .#.'),
  Į: drawn('.# .# .# .# .# #.', -1),
  į: drawn('.# .. .# .# .# .# #.', -1),
  ĵ: drawn('.#. #.# ... .#. .#. .#. .#. .#.', -1),
  ĺ: drawn('.# #. .. #. #. #. #. #.'),
  Ń: drawn('...# ..#. .... #..# ##.# #.## #..# #..#'),
  Ō: drawn('.### .... .##. #..# #..# #..# .##.'),
  ő: drawn('.#.# #.#. .... .#.. #.#. #.#. .#..'),
  Ŕ: drawn('...# ..#. .... ###. #..# ###. #..# #..#'),
  ř: drawn('#.# .#. ... .## .#. .#. .#.'),
  Ś: drawn('...# ..#. .... .### #... .##. ...# ###.'),
  Ũ: drawn('..## .... #..# #..# #..# #..# .##.'),
  Ū: drawn('.### .... #..# #..# #..# #..# .##.'),
  ű: drawn('.#.# #.#. .... #.#. #.#. #.#. .##.'),
};

const ARROWS = {
  '←': drawn('..#... .#.... ###### .#.... ..#...'),
  '→': drawn('...#.. ....#. ###### ....#. ...#..'),
};

/** The font of `drawText` and of `font="8px"`. */
export const builtIn = (char) => REDRAWN[char] ?? FIXED[char] ?? ARROWS[char] ?? tiny5(char);

export const BUILT_IN_CHARACTERS = [
  ...(span(0x20, 0x7e) + span(0xa0, 0x17f) + 'ȘșȚț–—‘’“”•…€₽₴№™−←↑→↓'),
  ...[...(span(0x386, 0x3ce) + span(0x400, 0x45f) + 'Ґґ')].filter(tiny5),
];
