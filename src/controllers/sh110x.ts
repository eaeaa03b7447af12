// The Sino Wealth chips and their Chip Wealth relatives, none of which has windows. The SH1106 and SH1107 are from their
// manuals, the SH1108 and SH1122 from u8g2, and the CH1115 and CH1116 from their modules' sample code.
import { byRow, inOrder } from './addressing.js';
import { allBuses, defineChip } from './chip.js';
import { op, ranged, without, type Command, type Send } from './commands.js';
import { comPins, directions, pageCommands, scan, substituteNop, stopScrolling } from './ssd1306.js';

const commands = { ...pageCommands, converter: op(0xad, 1) };

/** What the family has in common. */
const family = {
  pixels: 'mono',
  buses: allBuses(4_000_000),
  brightness: { register: 'contrast', min: 0, max: 0xff },
  addressing: { row: byRow },
  bootMs: 100,
  wiring: { segmentRemap: false, comReverse: false, comLayout: 'alternating' },
  prepare: (send: Send<{ showRam: Command<0> }>) => send('showRam'),
} as const;

export const sh1106 = defineChip({
  ...family,
  ram: { columns: 132, rows: 64, unit: 1 },
  commands: { ...commands, pumpVoltage: ranged(0x30, 4), comPins: op(0xda, 1) },
  registers: {
    clock: [0x80],
    converter: [0x8b],
    pumpVoltage: null,
    contrast: [0xcf],
    precharge: [0x22],
    vcomh: [0x35],
  },
  pump: { register: 'converter', off: 0x8a },
  scrolls: true,
  wiring: { segmentRemap: true, comReverse: true, comLayout: 'alternating' },
  map(send, wiring) {
    scan(send, wiring);
    send('comPins', comPins(wiring.comLayout));
  },
});

export const sh1107 = defineChip({
  ...family,
  ram: { columns: 128, rows: 128, unit: 1 },
  commands: { ...commands, pageMode: op(0x20), verticalMode: op(0x21), page: ranged(0xb0, 16), startLine: op(0xdc, 1) },
  // Boards differ on whether they use the converter, so it keeps its reset value unless a definition sets it.
  registers: { clock: [0x51], converter: null, contrast: [0x2f], precharge: [0x22], vcomh: [0x35] },
  sideways: true,
  map(send, wiring) {
    send('pageMode');
    scan(send, wiring);
  },
});

export const ch1116 = defineChip({
  ...sh1106,
  registers: { ...sh1106.registers, pumpVoltage: [3], precharge: [0x1f], vcomh: [0x40] },
});

export const ch1115 = defineChip({
  ...family,
  ram: { columns: 128, rows: 64, unit: 1 },
  buses: allBuses(8_000_000),
  commands: {
    ...commands,
    ...substituteNop,
    scrollStop: op(0x2e),
    pumpVoltage: ranged(0x30, 4),
    reference: op(0x82, 1),
    padOrder: ranged(0xa2, 2),
  },
  registers: {
    contrast: [0x80],
    reference: [0x00],
    padOrder: [0],
    clock: [0xa0],
    precharge: [0x22],
    vcomh: [0x40],
    pumpVoltage: [1],
    converter: [0x8b],
  },
  pump: { register: 'converter', off: 0x8a },
  prepare: stopScrolling,
  map: scan,
});

/** These two take the row or page as an argument. */
const numbered = {
  ...commands,
  ...substituteNop,
  discharge: ranged(0x30, 16),
  page: op(0xb0, 1),
  segmentVoltage: op(0xdc, 1),
};

export const sh1122 = defineChip({
  ...family,
  pixels: 'grey',
  ram: { columns: 256, rows: 64, unit: 2 },
  commands: numbered,
  registers: {
    contrast: [0x80],
    converter: [0x81],
    clock: [0x50],
    precharge: [0x22],
    vcomh: [0x35],
    segmentVoltage: [0x35],
    discharge: [0],
  },
  pump: { register: 'converter', off: 0x80 },
  packing: inOrder(0, 1),
  scrolls: true,
  map: scan,
});

export const sh1108 = defineChip({
  ...family,
  ram: { columns: 160, rows: 160, unit: 1 },
  commands: {
    ...without(numbered, 'startLine', 'multiplex', 'displayOffset'),
    pageMode: op(0x20),
    resolution: op(0xa9, 1),
  },
  registers: {
    clock: [0x60],
    contrast: [0x1f],
    converter: [0x80],
    discharge: [0],
    precharge: [0x28],
    vcomh: [0x35],
    segmentVoltage: [0x35],
  },
  sideways: true,
  map(send, wiring) {
    // It drives the middle 64, 96, 128 or 160 COM lines.
    send('resolution', Math.max(0, Math.ceil((wiring.rows - 64) / 32)));
    send('pageMode');
    directions(send, wiring);
  },
});
