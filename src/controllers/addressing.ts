// The ways in which chips take an address, and the orders in which grey ones take pixels.
import type { Point, Wiring } from './chip.js';
import type { Command } from './commands.js';

type Ranges = Record<'columnRange' | 'rowRange', Command<2>>;

/** A row or page, and then the two halves of a column. */
export const byRow: Point<Record<'page' | 'columnLow' | 'columnHigh', Command<1>>> = (send, left, top) => {
  send('page', top);
  send('columnLow', left & 0x0f);
  send('columnHigh', left >> 4);
};

export const byWindow: Point<Ranges> = (send, left, top, right, bottom) => {
  send('columnRange', left, right);
  send('rowRange', top, bottom);
};

/** For chips whose arguments are data too, and which therefore need telling that pixels follow. */
export const byWindowThenWrite: Point<Ranges & { writeRam: Command<0> }> = (send, left, top, right, bottom) => {
  byWindow(send, left, top, right, bottom);
  send('writeRam');
};

/** `pixels` counts from the left. The first goes in the high nibble of the first byte. */
export const inOrder =
  (...pixels: number[]) =>
  ({ pairSwap, doubleSegments }: Wiring): number[] =>
    pixels.map((pixel) => (doubleSegments ? pixel >> 1 : pixel)).map((pixel) => (pairSwap ? pixel ^ 1 : pixel));
