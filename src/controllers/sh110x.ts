// The Sino Wealth chips, from their manuals. Neither has windows.
import { byRow } from './addressing.js';
import { allBuses, defineChip } from './chip.js';
import { op, ranged, type Command, type Send } from './commands.js';
import { comPins, pageCommands, scan } from './ssd1306.js';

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
