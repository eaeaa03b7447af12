/** A pixel font, as `npm run fonts` packs it. */
export interface PackedFont {
  /** The characters that it has, in order. */
  characters: string;
  /** The lowest row that any glyph lights. Row 0 stands on the baseline, and rows count upwards. */
  floor: number;
  /**
   * One glyph for each character, between commas. A glyph is numbers in base 36, between spaces: its advance, how far it
   * reaches left of its origin, and then its rows from `floor` up. A row has its leftmost pixel in the lowest bit.
   */
  glyphs: string;
  /** The glyphs are thickened as they are unpacked, to make a bold. */
  thickened?: boolean;
}

/** One of the `oled-*` fonts. `size` is its pixel grid, and its ascent. */
export type PixelFace = PackedFont & {
  family: string;
  weight: string;
  stretch?: string;
  size: number;
  descent: number;
};

export interface Glyph {
  advance: number;
  /** The lit parts, in pixels from the glyph's place on the baseline. `y` counts upwards. */
  bars: { x: number; y: number; width: number; height: number }[];
}

/** Each stretch of set bits in a row. */
function stretchesOf(row: number): { start: number; width: number }[] {
  const leftToRight = [...row.toString(2)].reverse().join('');
  return [...leftToRight.matchAll(/1+/g)].map((stretch) => ({ start: stretch.index, width: stretch[0].length }));
}

/** A stretch that lies exactly on a bar in the row below makes that bar taller. */
function unpack([advance, overhang, ...rows]: number[], { floor }: PackedFont): Glyph {
  const bars: Glyph['bars'] = [];
  for (const [i, row] of rows.entries()) {
    for (const { start, width } of stretchesOf(row)) {
      const x = start - overhang;
      const y = floor + i;
      const below = bars.find((bar) => bar.y + bar.height === y && bar.x === x && bar.width === width);
      if (below) below.height++;
      else bars.push({ x, y, width, height: 1 });
    }
  }
  return { advance, bars };
}

/** The characters in some ranges, each given by its first and last. */
export const charactersIn = (ranges: string): string =>
  ranges.replace(/[^]{2}/g, (pair) => {
    const first = pair.charCodeAt(0);
    return String.fromCharCode(...Array.from({ length: pair.charCodeAt(1) - first + 1 }, (_, i) => first + i));
  });

/** Widens each stroke to the right, except where that would close a gap of one pixel. */
const thicken = ([advance, overhang, ...rows]: number[]): number[] => [
  advance + 1,
  overhang,
  ...rows.map((row) => row | ((row << 1) & ~(row >> 1))),
];

function unpackAll(font: PackedFont): Map<string, Glyph> {
  const glyphs = new Map<string, Glyph>();
  for (const [i, packed] of font.glyphs.split(',').entries()) {
    const numbers = packed.split(' ').map((digits) => parseInt(digits, 36));
    glyphs.set(font.characters[i], unpack(font.thickened ? thicken(numbers) : numbers, font));
  }
  return glyphs;
}

const unpacked = /* @__PURE__ */ new WeakMap<PackedFont, Map<string, Glyph>>();

/** Undefined for a character that the font lacks. */
export function glyphOf(font: PackedFont, char: string): Glyph | undefined {
  if (!unpacked.has(font)) unpacked.set(font, unpackAll(font));
  return unpacked.get(font)!.get(char);
}
