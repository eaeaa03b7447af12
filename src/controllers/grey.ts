// The Solomon Systech chips with 16 grey levels, from their manuals. Both get the left pixel in the high nibble.
import { flag, I2C_HZ, isAlternating, PARALLEL, UNLOCK, type Chip } from './chip.js';
import { windowCommands } from './color.js';

export const ssd1327: Chip = {
  pixels: 'grey',
  ram: { columns: 128, rows: 128, unit: 2 },
  buses: { i2c: I2C_HZ, spi4: 6_250_000, spi3: 6_250_000, ...PARALLEL },
  commands: {
    ...windowCommands,
    scrollStop: [0x2e, 0],
    contrast: [0x81, 1],
    normal: [0xa4, 0],
    allOn: [0xa5, 0],
    allOff: [0xa6, 0],
    multiplex: [0xa8, 1],
    regulator: [0xab, 1],
    nop: [0xb2, 0],
    gpio: [0xb5, 1],
    secondPrecharge: [0xb6, 1],
    greyTable: [0xb8, 15],
    prechargeVoltage: [0xbc, 1],
    functions: [0xd5, 1],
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
};

const NIBBLE_SWAP = 0x04;
const DUAL_COM = 0x11;
const SINGLE_COM = 0x01;

export const ssd1322: Chip = {
  pixels: 'grey',
  ram: { columns: 480, rows: 128, unit: 4 },
  buses: { spi4: 10_000_000, spi3: 10_000_000, ...PARALLEL },
  commands: {
    ...windowCommands,
    enableGreyTable: [0x00, 0],
    writeRam: [0x5c, 0],
    remap: [0xa0, 2],
    allOff: [0xa4, 0],
    allOn: [0xa5, 0],
    normal: [0xa6, 0],
    partialDisplay: [0xa8, 2],
    exitPartialDisplay: [0xa9, 0],
    // The chip has no NOP, and leaving a mode that is never entered does nothing.
    nop: [0xa9, 0],
    regulator: [0xab, 1],
    segmentLow: [0xb4, 2],
    gpio: [0xb5, 1],
    secondPrecharge: [0xb6, 1],
    greyTable: [0xb8, 15],
    prechargeVoltage: [0xbb, 1],
    contrast: [0xc1, 1],
    masterCurrent: [0xc7, 1],
    multiplex: [0xca, 1],
    enhancement: [0xd1, 2],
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
  argumentsAreData: true,
  bootMs: 300,
  wiring: { segmentRemap: false, comReverse: true, comLayout: 'sequential' },
  prepare(send) {
    send('lock', UNLOCK);
    send('exitPartialDisplay');
  },
  map(send, { rows, rowOffset, segmentRemap, comReverse, comLayout }) {
    const split = isAlternating(comLayout);
    send('multiplex', rows - 1);
    send('displayOffset', rowOffset);
    // Dual COM mode needs the split off and at most 64 rows.
    const mode = split || rows > 64 ? SINGLE_COM : DUAL_COM;
    send('remap', flag(segmentRemap, 1) | NIBBLE_SWAP | flag(comReverse, 4) | flag(split, 5), mode);
  },
};
