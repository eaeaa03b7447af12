// The Solomon Systech chips with 16 grey levels, from their manuals. Both get the left pixel in the high nibble.
import { byWindow, byWindowThenWrite, inOrder } from './addressing.js';
import { allBuses, defineChip, flag, isAlternating, PARALLEL, UNLOCK } from './chip.js';
import { op } from './commands.js';
import { windowCommands } from './color.js';

export const ssd1327 = defineChip({
  pixels: 'grey',
  ram: { columns: 128, rows: 128, unit: 2 },
  buses: allBuses(6_250_000),
  commands: {
    ...windowCommands,
    scrollStop: op(0x2e),
    contrast: op(0x81, 1),
    normal: op(0xa4),
    allOn: op(0xa5),
    allOff: op(0xa6),
    multiplex: op(0xa8, 1),
    regulator: op(0xab, 1),
    nop: op(0xb2),
    gpio: op(0xb5, 1),
    secondPrecharge: op(0xb6, 1),
    greyTable: op(0xb8, 15),
    prechargeVoltage: op(0xbc, 1),
    functions: op(0xd5, 1),
  },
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
  brightness: { register: 'contrast', min: 0, max: 0xff },
  addressing: { window: byWindow },
  packing: inOrder(0, 1),
  scrolls: true,
  bootMs: 300,
  wiring: { segmentRemap: true, comReverse: true, comLayout: 'alternating' },
  prepare: (send) => send('lock', UNLOCK),
  map(send, { rows, rowOffset, segmentRemap, comReverse, comLayout }) {
    send('multiplex', rows - 1);
    send('displayOffset', rowOffset);
    // The column remap leaves the two pixels of a byte in place, so the nibble swap is its opposite.
    send(
      'remap',
      flag(segmentRemap, 0) | flag(!segmentRemap, 1) | flag(comReverse, 4) | flag(isAlternating(comLayout), 6),
    );
  },
});

const NIBBLE_SWAP = 0x04;
const DUAL_COM = 0x11;
const SINGLE_COM = 0x01;

export const ssd1322 = defineChip({
  pixels: 'grey',
  ram: { columns: 480, rows: 128, unit: 4 },
  buses: { spi4: 10_000_000, spi3: 10_000_000, ...PARALLEL },
  commands: {
    ...windowCommands,
    enableGreyTable: op(0x00),
    writeRam: op(0x5c),
    remap: op(0xa0, 2),
    allOff: op(0xa4),
    allOn: op(0xa5),
    normal: op(0xa6),
    partialDisplay: op(0xa8, 2),
    exitPartialDisplay: op(0xa9),
    // The chip has no NOP, and leaving a mode that is never entered does nothing.
    nop: op(0xa9),
    regulator: op(0xab, 1),
    segmentLow: op(0xb4, 2),
    gpio: op(0xb5, 1),
    secondPrecharge: op(0xb6, 1),
    greyTable: op(0xb8, 15),
    prechargeVoltage: op(0xbb, 1),
    contrast: op(0xc1, 1),
    masterCurrent: op(0xc7, 1),
    multiplex: op(0xca, 1),
    enhancement: op(0xd1, 2),
  },
  registers: {
    clock: [0x91],
    gpio: null,
    regulator: [0x01],
    segmentLow: [0xa0, 0xfd],
    contrast: [0x9f],
    masterCurrent: [0x0f],
    greyTable: null,
    phases: [0xe2],
    enhancement: null,
    prechargeVoltage: [0x1f],
    secondPrecharge: [0x08],
    vcomh: [0x07],
  },
  brightness: { register: 'contrast', min: 0, max: 0xff },
  addressing: { window: byWindowThenWrite },
  packing: inOrder(0, 1, 2, 3),
  argumentsAreData: true,
  scrolls: true,
  bootMs: 300,
  wiring: { segmentRemap: false, comReverse: true, comLayout: 'sequential' },
  prepare(send) {
    send('lock', UNLOCK);
    send('exitPartialDisplay');
  },
  map(send, { rows, rowOffset, segmentRemap, comReverse, comLayout, dualCom }) {
    const split = isAlternating(comLayout);
    send('multiplex', rows - 1);
    send('displayOffset', rowOffset);
    // By the manual, dual COM mode needs the split off and at most 64 rows.
    const mode = (dualCom ?? (!split && rows <= 64)) ? DUAL_COM : SINGLE_COM;
    send('remap', flag(segmentRemap, 1) | NIBBLE_SWAP | flag(comReverse, 4) | flag(split, 5), mode);
  },
});
