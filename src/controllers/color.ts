// The Solomon Systech colour chips, from their manuals.
import { flag, isAlternating, isSwapped, PARALLEL, UNLOCK, type Chip, type Command, type Wiring } from './chip.js';

const ALLOW_ALL_COMMANDS = 0xb1;
const Depth = { rgb565: 0x40, rgb666: 0x80 } as const;

/** Shared with the grey chips. */
export const windowCommands = {
  columnRange: [0x15, 2],
  rowRange: [0x75, 2],
  remap: [0xa0, 1],
  startLine: [0xa1, 1],
  displayOffset: [0xa2, 1],
  inverse: [0xa7, 0],
  displayOff: [0xae, 0],
  displayOn: [0xaf, 0],
  phases: [0xb1, 1],
  clock: [0xb3, 1],
  linearGreys: [0xb9, 0],
  vcomh: [0xbe, 1],
  lock: [0xfd, 1],
} satisfies Record<string, Command>;

const remap = (wiring: Wiring): number =>
  flag(wiring.segmentRemap, 1) | flag(wiring.comReverse, 4) | flag(isAlternating(wiring.comLayout), 5);

/** Pulse widths of the Univision UG-2828GDEDF11: a power of about 1.85, so sRGB codes can be sent as they are. */
const GAMMA = [
  2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39, 42, 45, 48,
  51, 54, 57, 60, 63, 66, 69, 72, 76, 80, 84, 88, 92, 96, 100, 104, 108, 112, 116, 120, 125, 130, 135, 140, 145, 150,
  155, 160, 165, 170, 175, 180,
];

export const ssd1351: Chip = {
  pixels: 'color',
  ram: { columns: 128, rows: 128, unit: 1 },
  // Revision 1.5 of the manual gives a 220 ns SPI cycle, where earlier ones gave 50 ns.
  buses: { spi4: 4_500_000, spi3: 4_500_000, ...PARALLEL },
  commands: {
    ...windowCommands,
    writeRam: [0x5c, 0],
    scrollSetup: [0x96, 5],
    scrollStop: [0x9e, 0],
    scrollStart: [0x9f, 0],
    allOff: [0xa4, 0],
    allOn: [0xa5, 0],
    normal: [0xa6, 0],
    regulator: [0xab, 1],
    enhancement: [0xb2, 3],
    segmentLow: [0xb4, 3],
    gpio: [0xb5, 1],
    secondPrecharge: [0xb6, 1],
    greyTable: [0xb8, 63],
    prechargeVoltage: [0xbb, 1],
    colorContrast: [0xc1, 3],
    masterCurrent: [0xc7, 1],
    multiplex: [0xca, 1],
    nop: [0xe3, 0],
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
  argumentsAreData: true,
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
};

export const ssd1331: Chip = {
  pixels: 'color',
  ram: { columns: 96, rows: 64, unit: 1 },
  buses: { spi4: 6_600_000, '8080': 7_600_000, '6800': 7_600_000 },
  commands: {
    ...windowCommands,
    scrollStop: [0x2e, 0],
    contrastA: [0x81, 1],
    contrastB: [0x82, 1],
    contrastC: [0x83, 1],
    masterCurrent: [0x87, 1],
    prechargeA: [0x8a, 1],
    prechargeB: [0x8b, 1],
    prechargeC: [0x8c, 1],
    normal: [0xa4, 0],
    allOn: [0xa5, 0],
    allOff: [0xa6, 0],
    multiplex: [0xa8, 1],
    supplySelect: [0xad, 1],
    powerSave: [0xb0, 1],
    greyTable: [0xb8, 32],
    prechargeVoltage: [0xbb, 1],
    nop: [0xe3, 0],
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
  bootMs: 100,
  wiring: { segmentRemap: true, comReverse: true, comLayout: 'alternating' },
  prepare: (send) => send('lock', UNLOCK),
  map(send, wiring) {
    send('multiplex', wiring.rows - 1);
    send('displayOffset', wiring.rowOffset);
    const swaps = flag(wiring.colorOrder === 'bgr', 2) | flag(isSwapped(wiring.comLayout), 3);
    send('remap', remap(wiring) | swaps | Depth.rgb565);
  },
};
