/** Moves a picture by a pixel, against burn-in, without pushing lit pixels off an edge. */
export class Shift {
  /** Across and down. A part that has been held back stays so, or moving content would make the picture jitter. */
  readonly #by: [number, number];

  constructor([across, down]: readonly [number, number] = [0, 0]) {
    this.#by = [across, down];
  }

  /** `codes` has a pixel's code for each place, and 0 for dark. */
  apply(codes: Int32Array, width: number): void {
    const by = this.#by;
    if (by[0] === 0 && by[1] === 0) return;
    const height = codes.length / width;
    const isLit = (axis: number, side: number): boolean => {
      const [count, step, last] = axis ? [width, 1, codes.length - width] : [height, width, width - 1];
      for (let i = 0; i < count; i++) if (codes[(side > 0 ? last : 0) + i * step]) return true;
      return false;
    };
    // A picture that reaches both edges has no room, and moves all the same.
    for (const axis of [0, 1]) if (by[axis] && isLit(axis, by[axis]) && !isLit(axis, -by[axis])) by[axis] = 0;
    const [dx, dy] = by;
    const offset = dy * width + dx;
    codes.copyWithin(Math.max(0, offset), Math.max(0, -offset));
    if (dy) codes.fill(0, dy > 0 ? 0 : -width, dy > 0 ? width : undefined);
    for (let y = 0; dx && y < height; y++) codes[y * width + (dx > 0 ? 0 : width - 1)] = 0;
  }
}
