import { BandCover } from './bands.js';
import type { Changes, Rects } from './changes.js';
import { findSpans } from './spans.js';

/** Writes are priced one by one, though they share packets. A saving smaller than this fraction may therefore not be real. */
const LEAST_GAIN = 0.003;

/** Chooses the rectangles that cover the changes in the least time. */
export class Planner {
  readonly #changes: Changes;
  readonly #cover: BandCover;
  readonly #cost: (cells: number) => number;
  readonly #paged: boolean;
  readonly #leastGain: number;
  /** What starting a rectangle costs, in cells. */
  readonly #overhead: number;
  readonly #mask: Int32Array;
  readonly #extent = new Int32Array(2);

  /** `cost` is the time for one rectangle of so many cells. In `paged` mode no rectangle is taller than a row. */
  constructor(changes: Changes, cost: (cells: number) => number, paged: boolean, leastGain = LEAST_GAIN) {
    this.#leastGain = leastGain;
    this.#changes = changes;
    this.#cover = new BandCover(changes);
    this.#cost = cost;
    this.#paged = paged;
    this.#mask = new Int32Array(changes.words);
    // A link's cost rises in steps, one for each packet. The search needs a linear cost, so it uses the average slope.
    const perCell = (cost(4097) - cost(1)) / 4096;
    this.#overhead = Math.max(0, cost(1) / perCell - 1) + 1e-6;
  }

  /** Fills `out` and returns its time. */
  plan(out: Rects): number {
    out.count = 0;
    if (this.#paged) this.#cover.byRow(this.#overhead, out);
    else this.#cover.byBand(this.#overhead, out);
    const searched = out.count;
    const searchedTime = this.#timeOf(out, 0);
    if (searched < 2) return searchedTime;

    // Compare the result with one bounding box, at the true costs. That box never costs more than the whole frame.
    this.addBox(out);
    const boxTime = this.#timeOf(out, searched);
    if (searchedTime < boxTime * (1 - this.#leastGain)) {
      out.count = searched;
      return searchedTime;
    }
    out.edges.copyWithin(0, 4 * searched, 4 * out.count);
    out.count -= searched;
    return boxTime;
  }

  /** Adds the bounding box of the changes, of which there must be some. */
  addBox(out: Rects, wholeRows = false): void {
    const changes = this.#changes;
    const { columns, rows } = changes;
    findSpans(changes.union(0, rows, this.#mask), columns, this.#extent);
    const [left, right] = wholeRows ? [0, columns] : this.#extent;
    let top = 0;
    let bottom = rows;
    while (!changes.any(top, 0, columns)) top++;
    while (!changes.any(bottom - 1, 0, columns)) bottom--;
    if (this.#paged) for (let row = top; row < bottom; row++) out.add(left, row, right, row + 1);
    else out.add(left, top, right, bottom);
  }

  #timeOf({ edges, count }: Rects, from: number): number {
    let time = 0;
    for (let at = 4 * from; at < 4 * count; at += 4)
      time += this.#cost((edges[at + 2] - edges[at]) * (edges[at + 3] - edges[at + 1]));
    return time;
  }
}
