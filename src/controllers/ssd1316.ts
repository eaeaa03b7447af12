// The SSD1306's later relatives. The SSD1316's commands are from its manual (revision 1.4). The rest, and all values, are u8g2's.
import { byRow, byWindow, inOrder } from './addressing.js';
import { allBuses, defineChip, UNLOCK } from './chip.js';
import { op, ranged, without } from './commands.js';
import {
  commands,
  comPins,
  effects,
  family,
  pageCommands,
  power,
  PUMP,
  scan,
  substituteNop,
  stopEffects,
} from './ssd1306.js';

const relatives = { ...family, buses: allBuses(8_000_000), addressing: { row: byRow }, scrolls: false };
/** These have more rows than an opcode's low bits can count. */
const tall = { startLine: op(0xa2, 1), page: ranged(0xb0, 12) };

const common = { ...commands, ...power, scrollStop: op(0x2e) };

export const ssd1316 = defineChip({
  ...relatives,
  ram: { columns: 128, rows: 39, unit: 1 },
  commands: { ...common, ...effects, startLine: ranged(0x40, 39) },
  registers: { clock: [0x80], chargePump: [0x15], reference: null, contrast: [0x45], precharge: [0x22], vcomh: [0x20] },
  brightness: { register: 'contrast', min: 1, max: 0xff },
  pump: PUMP,
  wiring: { segmentRemap: true, comReverse: false, comLayout: 'alternating' },
  prepare: stopEffects,
});

export const ssd1317 = defineChip({
  ...relatives,
  ram: { columns: 128, rows: 96, unit: 1 },
  commands: { ...common, ...substituteNop, ...tall },
  registers: { clock: [0xd1], chargePump: [0x14], reference: null, contrast: [0x9f], precharge: [0xf1], vcomh: [0xff] },
  pump: PUMP,
  wiring: { segmentRemap: false, comReverse: true, comLayout: 'alternating' },
});

export const ssd1318 = defineChip({
  ...relatives,
  ram: { columns: 128, rows: 96, unit: 1 },
  commands: {
    ...pageCommands,
    ...tall,
    ...substituteNop,
    chargePump: op(0x8d, 3),
    reference: op(0xad, 1),
    comPins: op(0xda, 1),
    lock: op(0xfd, 1),
  },
  registers: {
    reference: [0xd0],
    chargePump: [0xc4, 0xac, 0x01],
    contrast: [0x0f],
    clock: [0xd1],
    precharge: [0x22],
    vcomh: [0x30],
  },
  // On an external supply u8g2 leaves the command out, so no value for off is known.
  pump: { register: 'chargePump' },
  wiring: ssd1316.wiring,
  prepare(send) {
    send('lock', UNLOCK);
    send('showRam');
  },
  map(send, wiring) {
    scan(send, wiring);
    send('comPins', comPins(wiring.comLayout));
  },
});

/** It has 16 greys, so its windows count rows of pixels, and it has no pages. */
export const ssd1320 = defineChip({
  ...relatives,
  pixels: 'grey',
  ram: { columns: 160, rows: 160, unit: 2 },
  buses: allBuses(10_000_000),
  commands: {
    ...without(commands, 'page', 'columnLow', 'columnHigh'),
    ...power,
    ...substituteNop,
    startLine: tall.startLine,
    pumpSwitch: op(0xac, 1),
    prechargeVoltage: op(0xbc, 1),
    prechargeCapacitor: op(0xbd, 1),
    linearGreys: op(0xbf),
  },
  registers: {
    clock: [0xc2],
    reference: [0x10],
    chargePump: null,
    pumpSwitch: null,
    contrast: [0x5a],
    precharge: [0x22],
    prechargeVoltage: null,
    prechargeCapacitor: null,
    vcomh: null,
  },
  brightness: { register: 'contrast', min: 1, max: 0xff },
  addressing: { window: byWindow },
  packing: inOrder(1, 0),
  wiring: ssd1317.wiring,
  prepare(send) {
    send('showRam');
    send('linearGreys');
  },
});
