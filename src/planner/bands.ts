import type { Changes, Rects } from './changes.js';
import { findSpans, spanCost } from './spans.js';

/** Every band up to this tall is tried. Taller ones come from extending a chosen one, which keeps the search linear. */
const TALLEST_TRIED = 8;

/** Covers changes with rectangles: it cuts the rows into bands by dynamic programming, then trims and merges. */
export class BandCover {
  readonly #changes: Changes;
  readonly #best: Float64Array;
  readonly #starts: Int32Array;
  readonly #mask: Int32Array;
  readonly #chosen: Int32Array;
  readonly #prefix: Int32Array;
  readonly #spans: Int32Array;
  /** For each column, the rectangle that covered it last. */
  readonly #owners: Int32Array;

  constructor(changes: Changes) {
    this.#changes = changes;
    this.#best = new Float64Array(changes.rows + 1);
    this.#starts = new Int32Array(changes.rows + 1);
    this.#mask = new Int32Array(changes.words);
    this.#chosen = new Int32Array(changes.words);
    this.#prefix = new Int32Array(changes.words);
    this.#spans = new Int32Array(changes.columns + 2);
    this.#owners = new Int32Array(changes.columns);
  }

  /** The cheapest cover by rectangles one row tall. `overhead` is what a rectangle costs, in cells. */
  byRow(overhead: number, out: Rects): void {
    const spans = this.#spans;
    for (let row = 0; row < this.#changes.rows; row++) {
      const count = findSpans(this.#changes.union(row, row + 1, this.#mask), overhead | 0, spans);
      for (let i = 0; i < count; i += 2) out.add(spans[i], row, spans[i + 1], row + 1);
    }
  }

  byBand(overhead: number, out: Rects): void {
    this.#chooseBands(overhead);
    const changes = this.#changes;
    const spans = this.#spans;
    this.#owners.fill(-1);
    for (let bottom = changes.rows; bottom > 0; bottom = this.#starts[bottom]) {
      const top = this.#starts[bottom];
      const count = findSpans(changes.union(top, bottom, this.#mask), (overhead / (bottom - top)) | 0, spans);
      for (let i = 0; i < count; i += 2) this.#trim(spans[i], top, spans[i + 1], bottom, overhead, out);
    }
  }

  #chooseBands(overhead: number): void {
    const changes = this.#changes;
    const { bits, words, rows, columns } = changes;
    const best = this.#best;
    const mask = this.#mask;
    const chosen = this.#chosen.fill(0);
    const prefix = this.#prefix.fill(0);
    let first = -1;
    let start = -1;
    for (let bottom = 1; bottom <= rows; bottom++) {
      const row = bottom - 1;
      if (!changes.any(row, 0, columns)) {
        best[bottom] = best[row];
        this.#starts[bottom] = row;
        continue;
      }
      if (first < 0) {
        first = row;
        start = row;
      }
      for (let word = 0; word < words; word++) {
        chosen[word] |= bits[row * words + word];
        prefix[word] |= bits[row * words + word];
        mask[word] = 0;
      }
      const extended = start;
      let least = best[start] + spanCost(chosen, bottom - start, overhead);
      const whole = start === first ? least : spanCost(prefix, bottom - first, overhead);
      if (whole < least) {
        least = whole;
        start = first;
      }
      for (let top = row; top >= Math.max(first, bottom - TALLEST_TRIED); top--) {
        let any = 0;
        for (let word = 0; word < words; word++) {
          any |= bits[top * words + word];
          mask[word] |= bits[top * words + word];
        }
        const cost = any ? best[top] + spanCost(mask, bottom - top, overhead) : Infinity;
        if (cost < least) {
          least = cost;
          start = top;
        }
      }
      if (start === first) chosen.set(prefix);
      else if (start !== extended) changes.union(start, bottom, chosen);
      best[bottom] = least;
      this.#starts[bottom] = start;
    }
  }

  /** A band is as tall as all its spans need together, so each span drops the rows in which it has no change. */
  #trim(left: number, top: number, right: number, bottom: number, overhead: number, out: Rects): void {
    const gap = overhead / (right - left);
    let low = -1;
    let high = -1;
    for (let row = bottom - 1; row >= top; row--) {
      if (!this.#changes.any(row, left, right)) continue;
      if (low >= 0 && high - row - 1 > gap) {
        this.#merge(left, high, right, low, overhead, out);
        low = -1;
      }
      if (low < 0) low = row + 1;
      high = row;
    }
    this.#merge(left, high, right, low, overhead, out);
  }

  /** Joins a rectangle to one below it if that is cheaper. An overlap is harmless: both write the same cells. */
  #merge(left: number, top: number, right: number, bottom: number, overhead: number, out: Rects): void {
    const owners = this.#owners;
    const { edges } = out;
    const alone = (right - left) * (bottom - top) + overhead;
    let partner = -1;
    let saving = 0;
    for (let column = left, seen = -1; column < right; column++) {
      const at = owners[column];
      if (at === seen || at < 0) continue;
      seen = at;
      const width = Math.max(right, edges[at + 2]) - Math.min(left, edges[at]);
      const height = Math.max(bottom, edges[at + 3]) - Math.min(top, edges[at + 1]);
      const saved = alone + (edges[at + 2] - edges[at]) * (edges[at + 3] - edges[at + 1]) - width * height;
      if (saved > saving) {
        partner = at;
        saving = saved;
      }
    }
    if (partner < 0) {
      partner = 4 * out.count;
      out.add(left, top, right, bottom);
    } else {
      edges[partner] = Math.min(left, edges[partner]);
      edges[partner + 1] = Math.min(top, edges[partner + 1]);
      edges[partner + 2] = Math.max(right, edges[partner + 2]);
      edges[partner + 3] = Math.max(bottom, edges[partner + 3]);
    }
    for (let column = left; column < right; column++) owners[column] = partner;
  }
}
