import type { Grid } from '../pixels/cells.js';
import type { Changes, Rects } from './changes.js';

/** No cell has this value, so an unknown cell always differs. */
const UNKNOWN = -1;

/** What the panel's RAM holds, and what it should. */
export class RamCopy {
  /** RAM as it should be, from the last `compare`. */
  readonly wanted: Int32Array;
  readonly #held: Int32Array;
  readonly #grid: Grid;

  constructor(grid: Grid) {
    this.#grid = grid;
    this.wanted = new Int32Array(grid.columns * grid.rows);
    this.#held = new Int32Array(this.wanted.length).fill(UNKNOWN);
  }

  forget(): void {
    this.#held.fill(UNKNOWN);
  }

  /** Finds what must be written to show `cells` with the start line `offset` rows down. Hidden rows never count. */
  compare(cells: Int32Array, offset: number, changes: Changes): void {
    const { columns, rows, cellHeight, visibleLines } = this.#grid;
    const { wanted } = this;
    const held = this.#held;
    const lines = rows * cellHeight;
    if (cellHeight > 1) {
      this.#rotatePages(cells, offset);
    } else {
      const cut = (rows - offset) * columns;
      wanted.set(cells.subarray(0, cut), offset * columns);
      wanted.set(cells.subarray(cut));
    }
    for (let row = 0, word = 0; row < rows; row++) {
      let visible = 0;
      for (let bit = 0; bit < cellHeight; bit++) {
        if ((row * cellHeight + bit + lines - offset) % lines < visibleLines) visible |= 1 << bit;
      }
      // `UNKNOWN` has all its bits set, so in the low byte it equals white. The higher bits keep a refresh from skipping white.
      const mask = visible && (cellHeight > 1 ? visible | ~0xff : -1);
      for (let left = 0; left < columns; left += 32) {
        let bits = 0;
        const first = row * columns + left;
        for (let bit = Math.min(32, columns - left) - 1; bit >= 0; bit--) {
          const difference = (wanted[first + bit] ^ held[first + bit]) & mask;
          bits = (bits << 1) | ((difference | -difference) >>> 31);
        }
        changes.bits[word++] = bits;
      }
    }
  }

  /** Records that the rectangles now hold what is wanted. */
  written({ edges, count }: Rects): void {
    const { columns } = this.#grid;
    const { wanted } = this;
    const held = this.#held;
    for (let at = 0; at < 4 * count; at += 4) {
      for (let row = edges[at + 1]; row < edges[at + 3]; row++) {
        for (let i = row * columns + edges[at], end = row * columns + edges[at + 2]; i < end; i++) held[i] = wanted[i];
      }
    }
  }

  #rotatePages(cells: Int32Array, offset: number): void {
    const { columns, rows } = this.#grid;
    for (let page = 0; page < rows; page++) {
      const line = (page * 8 + rows * 8 - offset) % (rows * 8);
      const upper = (line >> 3) * columns;
      const lower = (((line >> 3) + 1) % rows) * columns;
      for (let x = 0; x < columns; x++) {
        this.wanted[page * columns + x] = ((cells[upper + x] | (cells[lower + x] << 8)) >> (line & 7)) & 0xff;
      }
    }
  }
}
