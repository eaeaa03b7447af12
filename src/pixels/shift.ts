// Moves a picture by a pixel, against burn-in. `codes` has a code for each pixel, row by row, and 0 is dark.
import { warning, type OledWarning } from '../warnings.js';

/** Which edges of a picture have a lit pixel. */
export type LitEdges = Record<'left' | 'right' | 'top' | 'bottom', boolean>;

export function litEdgesOf(codes: Int32Array, width: number): LitEdges {
  const hasLit = (first: number, step: number, count: number): boolean => {
    for (let i = 0; i < count; i++) if (codes[first + i * step]) return true;
    return false;
  };
  const height = codes.length / width;
  return {
    left: hasLit(0, width, height),
    right: hasLit(width - 1, width, height),
    top: hasLit(0, 1, width),
    bottom: hasLit(codes.length - width, 1, width),
  };
}

/** One step of the shift. It never pushes a lit pixel off an edge. */
export class Shift {
  /** A direction that has been given up stays so until the next step, or moving content would make the picture jitter. */
  #across: number;
  #down: number;

  constructor([across, down]: readonly [number, number] = [0, 0]) {
    this.#across = across;
    this.#down = down;
  }

  apply(codes: Int32Array, width: number, edges: LitEdges): void {
    if (this.#across > 0 ? edges.right : edges.left) this.#across = 0;
    if (this.#down > 0 ? edges.bottom : edges.top) this.#down = 0;
    const offset = this.#down * width + this.#across;
    // A column that wraps round to the other side is dark, so only the two ends need clearing.
    if (offset > 0) codes.copyWithin(offset, 0).fill(0, 0, offset);
    if (offset < 0) codes.copyWithin(0, -offset).fill(0, offset);
  }
}

export function noRoomWarning({ left, right, top, bottom }: LitEdges): OledWarning | undefined {
  const pairs = [left && right && 'left and right', top && bottom && 'top and bottom'].filter(Boolean);
  if (pairs.length === 0) return undefined;
  return warning(
    'no-room-to-shift',
    `The picture touches the ${pairs.join(', and the ')} edges, so the shift cannot move it between them.`,
    'Leave a dark line of pixels along one edge of each pair.',
  );
}
