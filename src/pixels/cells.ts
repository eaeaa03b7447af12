import type { Chip } from '../controllers/chip.js';
import type { Picture } from './picture.js';

/** RAM as a grid of cells. A cell is the least that can be written: a page byte, a few grey pixels, or a colour one. */
export interface Grid {
  /** Visible cells across. */
  columns: number;
  /** Rows of cells in the whole RAM, hidden ones included. */
  rows: number;
  /** Visible rows of pixels. */
  visibleLines: number;
  cellWidth: number;
  cellHeight: number;
  cellBytes: number;
}

/** `packing` gives the pixel of each nibble in a grey cell. A pixel that is on two segments comes twice. */
export function gridOf({ orientation, depth }: Picture, ram: Chip['ram'], packing: readonly number[]): Grid {
  const cellWidth = new Set(packing).size;
  const cellHeight = depth === 'mono' ? 8 : 1;
  return {
    columns: orientation.columns / cellWidth,
    rows: Math.ceil(ram.rows / cellHeight),
    visibleLines: orientation.rows,
    cellWidth,
    cellHeight,
    cellBytes: { mono: 1, grey: ram.unit / 2, rgb565: 2, rgb666: 3 }[depth],
  };
}

/** Packs the picture into cells, as RAM holds it when the start line has not moved. `packing` orders a grey cell's pixels. */
export function packCells(
  picture: Picture,
  { columns, visibleLines, cellWidth, cellHeight }: Grid,
  packing: readonly number[],
  cells: Int32Array,
): void {
  const { codes } = picture;
  const { origin, columnStep, rowStep } = picture.orientation;
  if (cellHeight > 1) cells.fill(0);
  for (let line = 0; line < visibleLines; line++) {
    let from = origin + line * rowStep;
    let to = (cellHeight > 1 ? line >> 3 : line) * columns;
    const end = to + columns;
    if (cellHeight > 1) {
      for (const bit = line & 7; to < end; from += columnStep) cells[to++] |= codes[from] << bit;
    } else if (cellWidth === 1) {
      for (; to < end; from += columnStep) cells[to++] = codes[from];
    } else {
      for (; to < end; from += cellWidth * columnStep) {
        let cell = 0;
        for (let nibble = 0; nibble < packing.length; nibble++)
          cell = (cell << 4) | codes[from + packing[nibble] * columnStep];
        cells[to++] = cell;
      }
    }
  }
}
