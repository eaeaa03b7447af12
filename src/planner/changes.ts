/** Rectangles of cells, four numbers each, in a buffer that is reused. */
export class Rects {
  count = 0;
  /** Left, top, right and bottom. The last two are exclusive. */
  edges = new Int32Array(256);

  add(left: number, top: number, right: number, bottom: number): void {
    const at = 4 * this.count++;
    if (at === this.edges.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.edges);
      this.edges = larger;
    }
    this.edges[at] = left;
    this.edges[at + 1] = top;
    this.edges[at + 2] = right;
    this.edges[at + 3] = bottom;
  }
}

/** One bit for each cell that must be written, in rows of whole words. */
export class Changes {
  readonly columns: number;
  readonly rows: number;
  readonly words: number;
  readonly bits: Int32Array;

  constructor(columns: number, rows: number) {
    this.columns = columns;
    this.rows = rows;
    this.words = (columns + 31) >> 5;
    this.bits = new Int32Array(this.words * rows);
  }

  /** Whether a row has a change in columns `left` to `right - 1`. */
  any(row: number, left: number, right: number): boolean {
    const first = left >> 5;
    const last = (right - 1) >> 5;
    for (let word = first; word <= last; word++) {
      let bits = this.bits[row * this.words + word];
      if (word === first) bits &= -1 << (left & 31);
      if (word === last) bits &= -1 >>> (31 - ((right - 1) & 31));
      if (bits) return true;
    }
    return false;
  }

  /** Writes the union of rows `top` to `bottom - 1`. */
  union(top: number, bottom: number, out: Int32Array): Int32Array {
    const { bits, words } = this;
    for (let word = 0; word < words; word++) {
      let all = 0;
      for (let row = top; row < bottom; row++) all |= bits[row * words + word];
      out[word] = all;
    }
    return out;
  }
}
