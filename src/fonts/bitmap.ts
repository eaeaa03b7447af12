/** A pixel font, as `npm run fonts` packs it. */
export interface PackedFont {
  /** The characters that it has, in order. */
  characters: string;
  /** The lowest row that any glyph lights. Row 0 stands on the baseline, and rows count upwards. */
  floor: number;
  /**
   * Between commas. Each is numbers: its advance, how far it reaches left of its place, and its rows from `floor` up, with
   * the leftmost pixel in the lowest bit. Rows repeat more than columns do, so they compress better. An accented
   * letter holds only how it differs from the plain one, by exclusive or.
   */
  glyphs: string;
  /** The glyphs are thickened as they are unpacked, to make a bold. */
  thickened?: boolean;
}

/** A number's last character has six bits, counted from `ZERO`. Any before it count from `MORE`, and have four. */
const ZERO = 0x2f;
const MORE = 0x6f;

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

function numbersOf(packed: string): number[] {
  const numbers: number[] = [];
  for (let at = 0, high = 0; at < packed.length; at++) {
    const code = packed.charCodeAt(at);
    if (code < MORE) numbers.push((high << 6) | (code - ZERO));
    high = code < MORE ? 0 : (high << 4) | (code - MORE);
  }
  return numbers;
}

function unpack([advance = 0, overhang = 0, ...rows]: number[], { floor }: PackedFont): Glyph {
  const bars: Glyph['bars'] = [];
  rows.forEach((row, i) => {
    for (let column = -overhang; row; row >>= 1, column++) {
      if (!(row & 1)) continue;
      const x = column;
      const y = floor + i;
      for (; row & 2; row >>= 1) column++;
      const width = column + 1 - x;
      const below = bars.find((bar) => bar.y + bar.height === y && bar.x === x && bar.width === width);
      if (below) below.height++;
      else bars.push({ x, y, width, height: 1 });
    }
  });
  return { advance, bars };
}

/** The characters in some ranges, each given by its first and last. */
export const charactersIn = (ranges: string): string =>
  ranges.replace(/[^]{2}/g, (pair) => {
    const first = pair.charCodeAt(0);
    return String.fromCharCode(...Array.from({ length: pair.charCodeAt(1) - first + 1 }, (_, i) => first + i));
  });

const withPlain = (own: number[], plain: number[] = []): number[] =>
  Array.from({ length: Math.max(own.length, plain.length) }, (_, i) => own[i] ^ plain[i]);

/** Widens each stroke to the right, except where that would close a gap of one pixel. */
const thicken = ([advance = 0, overhang = 0, ...rows]: number[]): number[] => [
  advance + 1,
  overhang,
  ...rows.map((row) => row | ((row << 1) & ~(row >> 1))),
];

function unpackAll(font: PackedFont): Map<string, Glyph> {
  const numbers = new Map<string, number[]>();
  font.glyphs.split(',').forEach((packed, i) => {
    const char = font.characters[i];
    numbers.set(char, withPlain(numbersOf(packed), numbers.get(char.normalize('NFD')[0])));
  });
  return new Map([...numbers].map(([char, glyph]) => [char, unpack(font.thickened ? thicken(glyph) : glyph, font)]));
}

const unpacked = /* @__PURE__ */ new WeakMap<PackedFont, Map<string, Glyph>>();

/** Undefined for a character that the font lacks. */
export function glyphOf(font: PackedFont, char: string): Glyph | undefined {
  if (!unpacked.has(font)) unpacked.set(font, unpackAll(font));
  return unpacked.get(font)!.get(char);
}
