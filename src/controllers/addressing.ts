// The ways in which chips take an address, and the orders in which grey ones take pixels.
import type { AddressWriter, GlassWiring } from './chip.js';
import type { Command } from './commands.js';

type Ranges = Record<'columnRange' | 'rowRange', Command<2>>;

/** Sends the row or page, and then the low and high nibbles of the column. */
export const byRow: AddressWriter<Record<'page' | 'columnLow' | 'columnHigh', Command<1>>> = (send, left, top) => {
  send('page', top);
  send('columnLow', left & 0x0f);
  send('columnHigh', left >> 4);
};

export const byWindow: AddressWriter<Ranges> = (send, left, top, right, bottom) => {
  send('columnRange', left, right);
  send('rowRange', top, bottom);
};

/** These chips take a command's arguments as data bytes, so a further command must say that pixels follow. */
export const byWindowThenWrite: AddressWriter<Ranges & { writeRam: Command<0> }> = (send, left, top, right, bottom) => {
  byWindow(send, left, top, right, bottom);
  send('writeRam');
};

/** `pixels` counts from the left. The first goes in the high nibble of the first byte. */
export const inOrder =
  (...pixels: number[]) =>
  ({ pairSwap, doubleSegments }: GlassWiring): number[] =>
    pixels.map((pixel) => (doubleSegments ? pixel >> 1 : pixel)).map((pixel) => (pairSwap ? pixel ^ 1 : pixel));
