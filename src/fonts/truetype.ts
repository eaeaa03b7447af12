// Writes glyphs as a TrueType file, after Microsoft's OpenType specification. Bitmaps take less than half the space of
// ready-made files, and a drawing of HTML, which must load its fonts afresh, gets a file of just its own characters.
import type { Glyph } from './bitmap.js';

/** Font units in a pixel. A power of two, so that the rasteriser's fixed-point sums are exact. */
const UNIT = 16;
const HEAD_MAGIC = 0x5f0f3cf5;
const Platform = { windows: 3, unicodeBmp: 1 } as const;
/** A point's flags: on the curve, with a 16-bit step along both axes or along one. */
const Step = { both: 0x01, y: 0x11, x: 0x21 } as const;
const Selection = { bold: 0x20, regular: 0x40 } as const;
const LAST_CODE = 0xffff;

interface Metrics {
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

/** A table from its fields, which are named as in the specification and are written in this order. */
const table = (fields: Record<string, number | Words>): Words => ([] as Words).concat(...Object.values(fields));

/** One clockwise contour for each bar. */
function outline(glyph: Glyph): Words {
  const { bars } = glyph;
  if (bars.length === 0) return [];
  // Each point is given as a step from the one before, and a bar's last point is its bottom right corner.
  const corners = [{ x: 0, y: 0 }, ...bars.map(({ x, y, width }) => ({ x: x + width, y }))];
  return table({
    numberOfContours: bars.length,
    xMin: units(leftOf(glyph)),
    yMin: units(Math.min(...bars.map(({ y }) => y))),
    xMax: units(Math.max(...bars.map(({ x, width }) => x + width))),
    yMax: units(Math.max(...bars.map(({ y, height }) => y + height))),
    endPtsOfContours: bars.map((_, i) => 4 * i + 3),
    instructionLength: 0,
    flags: bars.flatMap(() => [(Step.both << 8) | Step.y, (Step.x << 8) | Step.y]),
    xCoordinates: bars.flatMap(({ x, width }, i) => units(x - corners[i].x, width)),
    yCoordinates: bars.flatMap(({ y, height }, i) => units(y - corners[i].y, height, -height)),
  });
}

/** Format 4, with a segment for each character. Glyph 0 stands for a missing one. */
function characterMap(codes: number[]): Words {
  const segments = [...codes, LAST_CODE];
  const body = table({
    language: 0,
    segCountX2: 2 * segments.length,
    searchHints: searchHints(segments.length, 2),
    endCode: segments,
    reservedPad: 0,
    startCode: segments,
    idDelta: [...codes.map((code, i) => i + 1 - code), 1],
    idRangeOffset: zeros(segments.length),
  });
  return table({
    version: 0,
    numTables: 1,
    platformID: Platform.windows,
    encodingID: Platform.unicodeBmp,
    subtableOffset: long(12),
    format: 4,
    length: 2 * body.length + 4,
    body,
  });
}

/** By their tags, in alphabetical order. Every value but the glyphs is the same for any part of a font. */
function tablesOf({ size, descent, bold }: Metrics, characters: [number, Glyph][]): Record<string, Words> {
  const glyphs = [{ advance: size >> 1, bars: [] }, ...characters.map(([, glyph]) => glyph)];
  const outlines = glyphs.map(outline);
  const offsets = [0];
  for (const { length } of outlines) offsets.push(offsets.at(-1)! + length);
  const mostBars = Math.max(...glyphs.map(({ bars }) => bars.length));
  const ascenderDescenderLineGap = units(size, -descent, 0);
  return {
    'OS/2': table({
      version: 1,
      xAvgCharWidth: units(size >> 1),
      usWeightClass: bold ? 700 : 400,
      usWidthClass: 5,
      fsType: 0,
      subscriptAndSuperscript: zeros(8),
      yStrikeoutSize: units(1),
      yStrikeoutPosition: units(size >> 1),
      sFamilyClass: 0,
      panose: zeros(5),
      ulUnicodeRange: zeros(8),
      achVendID: zeros(2),
      fsSelection: bold ? Selection.bold : Selection.regular,
      usFirstCharIndex: ' '.charCodeAt(0),
      usLastCharIndex: LAST_CODE,
      ascenderDescenderLineGap,
      usWinAscent: units(size),
      usWinDescent: units(descent),
      ulCodePageRange: [...long(1), ...long(0)],
    }),
    cmap: characterMap(characters.map(([code]) => code)),
    glyf: ([] as Words).concat(...outlines),
    head: table({
      version: [1, 0],
      fontRevision: [1, 0],
      checksumAdjustment: long(0),
      magicNumber: long(HEAD_MAGIC),
      flags: 1,
      unitsPerEm: units(size),
      createdAndModified: zeros(8),
      boundingBox: units(-1, -3, size + 1, size + 2),
      macStyle: Number(bold),
      lowestRecPPEM: size,
      fontDirectionHint: 2,
      indexToLocFormat: 0,
      glyphDataFormat: 0,
    }),
    hhea: table({
      version: [1, 0],
      ascenderDescenderLineGap,
      advanceWidthMax: units(size + 1),
      minSideBearings: units(-1, -1),
      xMaxExtent: units(size + 1),
      caretSlopeRiseAndRun: [1, 0],
      caretOffset: 0,
      reserved: zeros(4),
      metricDataFormat: 0,
      numberOfHMetrics: glyphs.length,
    }),
    hmtx: glyphs.flatMap((glyph) => units(glyph.advance, leftOf(glyph))),
    loca: offsets,
    maxp: table({
      version: [1, 0],
      numGlyphs: glyphs.length,
      maxPoints: 4 * mostBars,
      maxContours: mostBars,
      maxCompositePointsAndContours: zeros(2),
      maxZones: 2,
      limitsForInstructionsAndComponents: zeros(8),
    }),
    name: table({ version: 0, count: 0, storageOffset: 6 }),
    post: table({
      version: [3, 0],
      italicAngle: long(0),
      underlinePosition: units(-1),
      underlineThickness: units(1),
      isFixedPitch: long(0),
      memoryHints: zeros(8),
    }),
  };
}

/** `characters` are code points below U+FFFF with their glyphs, in order. Browsers work out the checksums themselves. */
export function trueTypeOf(metrics: Metrics, characters: [number, Glyph][]): Uint8Array<ArrayBuffer> {
  const tables = Object.entries(tablesOf(metrics, characters));
  const directory = [1, 0, tables.length, ...searchHints(tables.length, 16)];
  let body: Words = [];
  for (const [tag, words] of tables) {
    const name = [0, 2].map((at) => (tag.charCodeAt(at) << 8) | tag.charCodeAt(at + 1));
    directory.push(...name, ...long(0), ...long(12 + 16 * tables.length + 2 * body.length), ...long(2 * words.length));
    body = body.concat(words, zeros(words.length % 2));
  }
  const file = new DataView(new ArrayBuffer(2 * (directory.length + body.length)));
  directory.concat(body).forEach((word, i) => file.setUint16(2 * i, word));
  return new Uint8Array(file.buffer);
}
