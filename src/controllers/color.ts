// The Solomon Systech colour chips, from their manuals.
import { byWindow, byWindowThenWrite } from './addressing.js';
import { defineChip, flag, isAlternating, isSwapped, PARALLEL, UNLOCK, type GlassWiring } from './chip.js';
import { op } from './commands.js';

const ALLOW_ALL_COMMANDS = 0xb1;
const Depth = { rgb565: 0x40, rgb666: 0x80 } as const;

/** Shared with the grey chips. */
export const windowCommands = {
  columnRange: op(0x15, 2),
  rowRange: op(0x75, 2),
  remap: op(0xa0, 1),
  startLine: op(0xa1, 1),
  displayOffset: op(0xa2, 1),
  inverse: op(0xa7),
  displayOff: op(0xae),
  displayOn: op(0xaf),
  phases: op(0xb1, 1),
  clock: op(0xb3, 1),
  linearGreys: op(0xb9),
  vcomh: op(0xbe, 1),
  lock: op(0xfd, 1),
};

const remap = (wiring: GlassWiring): number =>
  flag(wiring.segmentRemap, 1) | flag(wiring.comReverse, 4) | flag(isAlternating(wiring.comLayout), 5);

/** Pulse widths of the Univision UG-2828GDEDF11: a power of about 1.85, so sRGB codes can be sent as they are. */
const GAMMA = [
  2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39, 42, 45, 48,
  51, 54, 57, 60, 63, 66, 69, 72, 76, 80, 84, 88, 92, 96, 100, 104, 108, 112, 116, 120, 125, 130, 135, 140, 145, 150,
  155, 160, 165, 170, 175, 180,
] as const;

export const ssd1351 = defineChip({
  pixels: 'color',
  ram: { columns: 128, rows: 128, unit: 1 },
  // Revision 1.5 of the manual gives a 220 ns SPI cycle, where earlier ones gave 50 ns.
  buses: { spi4: 4_500_000, spi3: 4_500_000, ...PARALLEL },
  commands: {
    ...windowCommands,
    writeRam: op(0x5c),
    scrollSetup: op(0x96, 5),
    scrollStop: op(0x9e),
    scrollStart: op(0x9f),
    allOff: op(0xa4),
    allOn: op(0xa5),
    normal: op(0xa6),
    regulator: op(0xab, 1),
    enhancement: op(0xb2, 3),
    segmentLow: op(0xb4, 3),
    gpio: op(0xb5, 1),
    secondPrecharge: op(0xb6, 1),
    greyTable: op(0xb8, 63),
    prechargeVoltage: op(0xbb, 1),
    colorContrast: op(0xc1, 3),
    masterCurrent: op(0xc7, 1),
    multiplex: op(0xca, 1),
    nop: op(0xe3),
  },
  registers: {
    clock: [0xf1],
    gpio: [0x00],
    regulator: [0x01],
    segmentLow: [0xa0, 0xb5, 0x55],
    colorContrast: [0xc8, 0x80, 0xc8],
    masterCurrent: [0x0f],
    greyTable: GAMMA,
    phases: [0x32],
    enhancement: [0xa4, 0x00, 0x00],
    prechargeVoltage: [0x17],
    secondPrecharge: [0x01],
    vcomh: [0x05],
  },
  brightness: { register: 'masterCurrent', min: 0, max: 0x0f },
  addressing: { window: byWindowThenWrite },
  argumentsAreData: true,
  scrolls: true,
  rgb666: true,
  bootMs: 300,
  wiring: { segmentRemap: false, comReverse: true, comLayout: 'alternating' },
  prepare(send) {
    send('lock', UNLOCK);
    send('lock', ALLOW_ALL_COMMANDS);
    send('scrollStop');
  },
  map(send, wiring, { rgb666 }) {
    send('multiplex', wiring.rows - 1);
    send('displayOffset', wiring.rowOffset);
    // On common glass red comes first when the chip's swap bit is set.
    send('remap', remap(wiring) | flag(wiring.colorOrder === 'rgb', 2) | (rgb666 ? Depth.rgb666 : Depth.rgb565));
  },
});

export const ssd1331 = defineChip({
  pixels: 'color',
  ram: { columns: 96, rows: 64, unit: 1 },
  buses: { spi4: 6_600_000, '8080': 7_600_000, '6800': 7_600_000 },
  commands: {
    ...windowCommands,
    scrollStop: op(0x2e),
    contrastA: op(0x81, 1),
    contrastB: op(0x82, 1),
    contrastC: op(0x83, 1),
    masterCurrent: op(0x87, 1),
    prechargeA: op(0x8a, 1),
    prechargeB: op(0x8b, 1),
    prechargeC: op(0x8c, 1),
    normal: op(0xa4),
    allOn: op(0xa5),
    allOff: op(0xa6),
    multiplex: op(0xa8, 1),
    supplySelect: op(0xad, 1),
    powerSave: op(0xb0, 1),
    greyTable: op(0xb8, 32),
    prechargeVoltage: op(0xbb, 1),
    nop: op(0xe3),
  },
  registers: {
    supplySelect: [0x8e],
    powerSave: [0x0b],
    phases: [0x74],
    clock: [0xd0],
    prechargeA: [0x80],
    prechargeB: [0x80],
    prechargeC: [0x80],
    prechargeVoltage: [0x3e],
    vcomh: [0x3e],
    masterCurrent: [0x0f],
    contrastA: [0x80],
    contrastB: [0x80],
    contrastC: [0x80],
    greyTable: null,
  },
  brightness: { register: 'masterCurrent', min: 0, max: 0x0f },
  addressing: { window: byWindow },
  scrolls: true,
  bootMs: 100,
  wiring: { segmentRemap: true, comReverse: true, comLayout: 'alternating' },
  prepare(send) {
    send('lock', UNLOCK);
    send('scrollStop');
  },
  map(send, wiring) {
    send('multiplex', wiring.rows - 1);
    send('displayOffset', wiring.rowOffset);
    const swaps = flag(wiring.colorOrder === 'bgr', 2) | flag(isSwapped(wiring.comLayout), 3);
    send('remap', remap(wiring) | swaps | Depth.rgb565);
  },
});
