// The grey chips with two pixels to a column address. The SSD1325 and SSD1327 are from their manuals, and the rest from u8g2.
import { byWindow, inOrder } from './addressing.js';
import { allBuses, defineChip, flag, isAlternating, UNLOCK, type GlassWiring } from './chip.js';
import { windowCommands } from './color.js';
import { op, ranged, without, type Send } from './commands.js';

const commands = {
  ...windowCommands,
  contrast: op(0x81, 1),
  normal: op(0xa4),
  allOn: op(0xa5),
  allOff: op(0xa6),
  multiplex: op(0xa8, 1),
  prechargeVoltage: op(0xbc, 1),
};

/** What the family has in common. */
const family = {
  pixels: 'grey',
  brightness: { register: 'contrast', min: 0, max: 0xff },
  addressing: { window: byWindow },
  packing: inOrder(0, 1),
  bootMs: 300,
  wiring: { segmentRemap: true, comReverse: true, comLayout: 'alternating' },
} as const;

/** The chips differ in what the bits of `remap` mean. */
const mapWith =
  (remap: (wiring: GlassWiring) => number) =>
  (send: Send<Pick<typeof commands, 'multiplex' | 'displayOffset' | 'remap'>>, wiring: GlassWiring): void => {
    send('multiplex', wiring.rows - 1);
    send('displayOffset', wiring.rowOffset);
    send('remap', remap(wiring));
  };

// The column remap leaves the two pixels of a byte in place, so the nibble swap is its opposite.
const map = mapWith(
  ({ segmentRemap, comReverse, comLayout }) =>
    flag(segmentRemap, 0) | flag(!segmentRemap, 1) | flag(comReverse, 4) | flag(isAlternating(comLayout), 6),
);

const regulated = { ...commands, regulator: op(0xab, 1), secondPrecharge: op(0xb6, 1), greyTable: op(0xb8, 15) };

export const ssd1327 = defineChip({
  ...family,
  ram: { columns: 128, rows: 128, unit: 2 },
  buses: allBuses(6_250_000),
  commands: { ...regulated, scrollStop: op(0x2e), nop: op(0xb2), gpio: op(0xb5, 1), functions: op(0xd5, 1) },
  registers: {
    regulator: [0x01],
    phases: [0xf1],
    clock: [0x00],
    secondPrecharge: [0x0f],
    prechargeVoltage: [0x08],
    vcomh: [0x07],
    functions: [0x62],
    contrast: [0x7f],
    gpio: null,
    greyTable: null,
  },
  scrolls: true,
  prepare(send) {
    send('lock', UNLOCK);
    send('scrollStop');
  },
  map,
});

const SWAP_SEGMENT_HALVES = 0x80;

export const ssd1362 = defineChip({
  ...family,
  ram: { columns: 256, rows: 64, unit: 2 },
  buses: allBuses(10_000_000),
  commands: {
    ...regulated,
    // No known driver sends it a NOP. Choosing the linear greys, which it always has, does the same job.
    nop: commands.linearGreys,
    fade: op(0x23, 1),
    reference: op(0xad, 1),
    prechargeCapacitor: op(0xbd, 1),
  },
  registers: {
    contrast: [0x9f],
    regulator: [0x01],
    reference: [0x8e],
    phases: [0x22],
    clock: [0xa0],
    secondPrecharge: [0x04],
    prechargeVoltage: [0x1f],
    prechargeCapacitor: [0x01],
    vcomh: [0x07],
  },
  // The chip exchanges the pairs itself, as in u8g2.
  packing: () => [0, 1],
  scrolls: true,
  wiring: { ...family.wiring, comReverse: false },
  prepare(send) {
    send('lock', UNLOCK);
    send('fade', 0);
    send('linearGreys');
  },
  map: mapWith(
    ({ segmentRemap, comReverse, comLayout, pairSwap = false }) =>
      flag(segmentRemap, 0) |
      flag(segmentRemap !== pairSwap, 1) |
      flag(comReverse, 4) |
      flag(isAlternating(comLayout), 6) |
      SWAP_SEGMENT_HALVES,
  ),
});

const older = { ...commands, currentRange: ranged(0x84, 3), supplySelect: op(0xad, 1), segmentLow: op(0xbf, 1) };

export const ssd1325 = defineChip({
  ...family,
  ram: { columns: 128, rows: 80, unit: 2 },
  // The chip has no I2C or 3-wire SPI, but saved definitions list them and must still open. The preset leaves them out.
  buses: allBuses(4_000_000),
  commands: {
    ...without(older, 'lock', 'linearGreys'),
    scrollStop: op(0x2e),
    compensation: op(0xb0, 1),
    rowPeriod: op(0xb2, 1),
    compensationLevel: op(0xb4, 1),
    greyTable: op(0xb8, 8),
    nop: op(0xe3),
  },
  registers: {
    clock: [0x91],
    supplySelect: [0x02],
    currentRange: [2],
    greyTable: [0x01, 0x11, 0x22, 0x32, 0x43, 0x54, 0x65, 0x76],
    contrast: [0x70],
    rowPeriod: [0x51],
    phases: [0x55],
    prechargeVoltage: [0x10],
    compensationLevel: [0x02],
    compensation: [0x28],
    vcomh: [0x1c],
    segmentLow: [0x0f],
  },
  brightness: { register: 'contrast', min: 0, max: 0x7f },
  wiring: { ...family.wiring, segmentRemap: false },
  prepare: (send) => send('scrollStop'),
  map,
});

export const ssd1326 = defineChip({
  ...family,
  ram: { columns: 256, rows: 32, unit: 2 },
  buses: ssd1325.buses,
  // No known driver sends it a NOP. Choosing the linear greys, which it always has, does the same job.
  commands: { ...older, linearGreys: op(0xb7), nop: op(0xb7), precharge: op(0xbb, 2) },
  registers: {
    supplySelect: [0x02],
    currentRange: [2],
    contrast: [0x27],
    phases: [0x71],
    clock: [0xf0],
    precharge: [0x35, 0xff],
    prechargeVoltage: [0x1f],
    vcomh: [0x0f],
    segmentLow: [0x0f],
  },
  wiring: ssd1325.wiring,
  prepare(send) {
    send('lock', UNLOCK);
    send('linearGreys');
  },
  map: mapWith(({ segmentRemap, comReverse }) => flag(segmentRemap, 0) | flag(comReverse, 1) | flag(!segmentRemap, 2)),
});
