import type { Grid } from '../pixels/cells.js';

/** Lines are compared in strips, so that a scroll bar or a side panel does not hide a scroll. */
const STRIPS = 4;
/** Each old line that equals a new one votes for a distance. A line that repeats, such as a border, gets only this many votes. */
const MOST_MATCHES = 8;

/** Guesses how far a picture has moved along the chip's rows. The planner then checks whether the guess pays. */
export class ScrollFinder {
  readonly #grid: Grid;
  readonly #before: Int32Array;
  readonly #after: Int32Array;
  readonly #votes: Int32Array;
  readonly #buckets: Int32Array;
  readonly #chain: Int32Array;
  /** A fixed odd number for each column. */
  readonly #keys: Int32Array;

  constructor(grid: Grid) {
    const lines = grid.rows * grid.cellHeight;
    this.#grid = grid;
    this.#before = new Int32Array(STRIPS * lines);
    this.#after = new Int32Array(STRIPS * lines);
    this.#votes = new Int32Array(lines);
    this.#buckets = new Int32Array(2 * lines + 1);
    this.#chain = new Int32Array(lines);
    this.#keys = Int32Array.from({ length: grid.columns }, (_, x) => {
      const mixed = Math.imul(x + 1, 0x9e3779b1);
      return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) | 1;
    });
  }

  /** Up to two likely steps, the likelier first, as rows upwards modulo the RAM's height. */
  find(before: Int32Array, after: Int32Array): number[] {
    const old = this.#hash(before, this.#before);
    const now = this.#hash(after, this.#after);
    const votes = this.#votes.fill(0);
    const buckets = this.#buckets;
    const chain = this.#chain;
    const lines = votes.length;
    const { visibleLines } = this.#grid;
    let changed = 0;
    for (let base = 0; base < STRIPS * lines; base += lines) {
      buckets.fill(-1);
      for (let line = 0; line < visibleLines; line++) {
        const bucket = (old[base + line] >>> 1) % buckets.length;
        chain[line] = buckets[bucket];
        buckets[bucket] = line;
      }
      for (let line = 0; line < visibleLines; line++) {
        const hash = now[base + line];
        if (hash === 0 || hash === old[base + line]) continue;
        changed++;
        let match = buckets[(hash >>> 1) % buckets.length];
        for (let tried = 0; match >= 0 && tried < MOST_MATCHES; match = chain[match], tried++) {
          if (old[base + match] === hash) votes[(match - line + lines) % lines]++;
        }
      }
    }
    let first = 0;
    let second = 0;
    for (let step = 1; step < lines; step++) {
      if (votes[step] > votes[first]) {
        second = first;
        first = step;
      } else if (votes[step] > votes[second]) {
        second = step;
      }
    }
    return [first, second].filter((step) => step > 0 && votes[step] >= Math.max(changed / 4, votes[first] * 0.75));
  }

  /** A hash for each strip of each line. A blank one is 0. */
  #hash(cells: Int32Array, out: Int32Array): Int32Array {
    const { columns, rows, cellHeight, visibleLines } = this.#grid;
    const keys = this.#keys;
    for (let strip = 0; strip < STRIPS; strip++) {
      const left = Math.floor((strip * columns) / STRIPS);
      const right = Math.floor(((strip + 1) * columns) / STRIPS);
      for (let line = 0; line < visibleLines; line++) {
        const row = (cellHeight > 1 ? line >> 3 : line) * columns;
        const shift = cellHeight > 1 ? line & 7 : 0;
        const mask = cellHeight > 1 ? 1 : -1;
        let hash = 0;
        for (let x = left; x < right; x++) hash = (hash + Math.imul((cells[row + x] >> shift) & mask, keys[x])) | 0;
        out[strip * rows * cellHeight + line] = hash;
      }
    }
    return out;
  }
}
