/** A pixel font, as `npm run fonts` packs it. */
export interface PackedFont {
  /** The characters that it has, in order. */
  characters: string;
  /** The lowest row that any glyph lights. Row 0 stands on the baseline, and rows count upwards. */
  floor: number;
  /** How many base-32 digits a column takes. */
  digits: number;
  /** Between commas. Each is a digit for its advance, one for how far it reaches left of its place, and its columns. */
  glyphs: string;
}

/** One of the `oled-*` fonts. `size` is its pixel grid, and its ascent. */
export type PixelFace = PackedFont & { family: string; weight: string; size: number; descent: number };

export interface Glyph {
  advance: number;
  /** The lit parts, in pixels from the glyph's place on the baseline. `y` counts upwards. */
  bars: { x: number; y: number; width: number; height: number }[];
}

function unpack(packed: string, { floor, digits }: PackedFont): Glyph {
  const bars: Glyph['bars'] = [];
  for (let at = 2, x = -parseInt(packed[1], 32); at < packed.length; at += digits, x++) {
    let column = parseInt(packed.slice(at, at + digits), 32);
    for (let row = floor; column; column >>= 1, row++) {
      if (!(column & 1)) continue;
      const y = row;
      for (; column & 2; column >>= 1) row++;
      const height = row + 1 - y;
      const beside = bars.find((bar) => bar.x + bar.width === x && bar.y === y && bar.height === height);
      if (beside) beside.width++;
      else bars.push({ x, y, width: 1, height });
    }
  }
  return { advance: parseInt(packed[0], 32), bars };
}

const unpacked = /* @__PURE__ */ new WeakMap<PackedFont, Map<string, Glyph>>();

/** Undefined for a character that the font lacks. */
export function glyphOf(font: PackedFont, char: string): Glyph | undefined {
  if (!unpacked.has(font))
    unpacked.set(font, new Map(font.glyphs.split(',').map((glyph, i) => [font.characters[i], unpack(glyph, font)])));
  return unpacked.get(font)!.get(char);
}
