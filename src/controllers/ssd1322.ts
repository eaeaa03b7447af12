// The grey chips with four pixels to a column address. The SSD1322 is from its manual, and the SSD1363 from u8g2.
import { byWindowThenWrite, inOrder } from './addressing.js';
import { allBuses, defineChip, flag, isAlternating, PARALLEL, UNLOCK } from './chip.js';
import { windowCommands } from './color.js';
import { op, without, type Command, type Send } from './commands.js';

const NIBBLE_SWAP = 0x04;
const DUAL_COM = 0x11;
const SINGLE_COM = 0x01;

function prepare(send: Send<{ lock: Command<1>; exitPartialDisplay: Command<0> }>): void {
  send('lock', UNLOCK);
  send('exitPartialDisplay');
}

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
  prepare,
  map(send, { rows, rowOffset, segmentRemap, comReverse, comLayout, dualCom }) {
    const split = isAlternating(comLayout);
    send('multiplex', rows - 1);
    send('displayOffset', rowOffset);
    // By the manual, dual COM mode needs the split off and at most 64 rows.
    const mode = (dualCom ?? (!split && rows <= 64)) ? DUAL_COM : SINGLE_COM;
    send('remap', flag(segmentRemap, 1) | NIBBLE_SWAP | flag(comReverse, 4) | flag(split, 5), mode);
  },
});

export const ssd1363 = defineChip({
  pixels: 'grey',
  ram: { columns: 320, rows: 160, unit: 4 },
  buses: allBuses(4_000_000),
  commands: {
    ...without(ssd1322.commands, 'enableGreyTable', 'regulator', 'segmentLow', 'gpio', 'masterCurrent'),
    reference: op(0xad, 1),
    enhancement: op(0xb4, 2),
    prechargeCapacitor: op(0xba, 1),
  },
  registers: {
    clock: [0x30],
    enhancement: [0x32, 0x0c],
    contrast: [0xff],
    prechargeCapacitor: [0x03],
    greyTable: null,
    reference: [0x90],
    phases: [0x74],
    prechargeVoltage: [0x0c],
    secondPrecharge: [0xc8],
    vcomh: [0x04],
  },
  brightness: { register: 'contrast', min: 0, max: 0xff },
  addressing: { window: byWindowThenWrite },
  packing: inOrder(3, 2, 1, 0),
  argumentsAreData: true,
  bootMs: 300,
  wiring: { segmentRemap: true, comReverse: true, comLayout: 'alternating' },
  prepare,
  map(send, { rows, rowOffset, segmentRemap, comReverse, comLayout, dualCom = false }) {
    send('multiplex', rows - 1);
    send('displayOffset', rowOffset);
    send('remap', flag(segmentRemap, 1) | flag(comReverse, 4) | flag(isAlternating(comLayout), 5), flag(dualCom, 4));
  },
});
