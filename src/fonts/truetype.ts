// Writes glyphs as a TrueType file, after Microsoft's OpenType specification. Bitmaps take less than half the space of
// ready-made files, and a drawing of HTML, which must load its fonts afresh, gets a file of just its own characters.
import type { Glyph } from './bitmap.js';

/** Font units in a pixel. A power of two, so that the rasteriser's fixed-point sums are exact. */
const UNIT = 16;
const HEAD_MAGIC = 0x5f0f3cf5;
const WINDOWS = 3;
const UNICODE_BMP = 1;
/** A point's flags: on the curve, with a 16-bit step along both axes or along one. */
const [STEP_BOTH, STEP_Y, STEP_X] = [0x01, 0x11, 0x21];

export interface Metrics {
  /** Pixels in an em, and above the baseline. */
  size: number;
  descent: number;
  bold: boolean;
}

/** Big-endian 16-bit words, of which every table is made. */
type Words = number[];

const long = (value: number): Words => [value >>> 16, value];
const zeros = (count: number): Words => Array<number>(count).fill(0);
const units = (...pixels: number[]): Words => pixels.map((length) => length * UNIT);
const leftOf = ({ bars }: Glyph): number => bars[0]?.x ?? 0;

/** The three numbers that speed up a binary search among `count` records of `bytes` each. */
function searchHints(count: number, bytes: number): Words {
  const steps = Math.floor(Math.log2(count));
  return [bytes << steps, steps, count * bytes - (bytes << steps)];
}

/** One clockwise contour for each bar. */
function outline(glyph: Glyph): Words {
  const { bars } = glyph;
  if (bars.length === 0) return [];
  const [ends, flags, xs, ys]: Words[] = [[], [], [], []];
  let [atX, atY, right, bottom, top] = [0, 0, -Infinity, Infinity, -Infinity];
  for (const { x, y, width, height } of bars) {
    ends.push(4 * ends.length + 3);
    flags.push((STEP_BOTH << 8) | STEP_Y, (STEP_X << 8) | STEP_Y);
    xs.push(UNIT * (x - atX), UNIT * width);
    ys.push(UNIT * (y - atY), UNIT * height, -UNIT * height);
    [atX, atY] = [x + width, y];
    [right, bottom, top] = [Math.max(right, atX), Math.min(bottom, y), Math.max(top, y + height)];
  }
  const instructions = 0;
  return [bars.length, ...units(leftOf(glyph), bottom, right, top), ...ends, instructions].concat(flags, xs, ys);
}

/** Format 4, with a segment for each character. Glyph 0 stands for a missing one. */
function characterMap(codes: number[]): Words {
  const ends = [...codes, 0xffff];
  const deltas = [...codes.map((code, i) => i + 1 - code), 1];
  const body = [
    0,
    2 * ends.length,
    ...searchHints(ends.length, 2),
    ...ends,
    0,
    ...ends,
    ...deltas,
    ...zeros(ends.length),
  ];
  return [0, 1, WINDOWS, UNICODE_BMP, ...long(12), 4, 2 * body.length + 4, ...body];
}

/** By their tags, in alphabetical order. Every value but the glyphs is the same for any part of a font. */
function tablesOf({ size, descent, bold }: Metrics, characters: [number, Glyph][]): Record<string, Words> {
  const codes = characters.map(([code]) => code);
  const glyphs = [{ advance: size >> 1, bars: [] }, ...characters.map(([, glyph]) => glyph)];
  const outlines = glyphs.map(outline);
  const starts = [0];
  for (const { length } of outlines) starts.push(starts.at(-1)! + length);
  const mostBars = Math.max(...glyphs.map(({ bars }) => bars.length));
  const [weight, style] = bold ? [700, 0x20] : [400, 0x40];
  const line = units(size, -descent, 0);
  const strikeout = units(1, size >> 1);
  // prettier-ignore
  return {
    'OS/2': [1, ...units(size >> 1), weight, 5, ...zeros(9), ...strikeout, ...zeros(16), style, 0x20, 0xffff, ...line, ...units(size, descent), ...long(1), ...long(0)],
    cmap: characterMap(codes),
    glyf: ([] as Words).concat(...outlines),
    head: [1, 0, 1, 0, ...long(0), ...long(HEAD_MAGIC), 1, ...units(size), ...zeros(8), ...units(-1, -3, size + 1, size + 2), Number(bold), size, 2, 0, 0],
    hhea: [1, 0, ...line, ...units(size + 1, -1, -1, size + 1), 1, ...zeros(7), glyphs.length],
    hmtx: glyphs.flatMap((glyph) => units(glyph.advance, leftOf(glyph))),
    loca: starts,
    maxp: [1, 0, glyphs.length, 4 * mostBars, mostBars, 0, 0, 2, ...zeros(8)],
    name: [0, 0, 6],
    post: [3, 0, ...long(0), ...units(-1, 1), ...zeros(10)],
  };
}

/** `characters` are code points below U+FFFF with their glyphs, in order. Browsers work out the checksums themselves. */
export function trueTypeOf(metrics: Metrics, characters: [number, Glyph][]): Uint8Array<ArrayBuffer> {
  const tables = Object.entries(tablesOf(metrics, characters));
  const directory = [1, 0, tables.length, ...searchHints(tables.length, 16)];
  let body: Words = [];
  for (const [tag, table] of tables) {
    const name = [0, 2].map((at) => (tag.charCodeAt(at) << 8) | tag.charCodeAt(at + 1));
    directory.push(...name, ...long(0), ...long(12 + 16 * tables.length + 2 * body.length), ...long(2 * table.length));
    body = body.concat(table, zeros(table.length % 2));
  }
  const file = new DataView(new ArrayBuffer(2 * (directory.length + body.length)));
  directory.concat(body).forEach((word, i) => file.setUint16(2 * i, word));
  return new Uint8Array(file.buffer);
}
