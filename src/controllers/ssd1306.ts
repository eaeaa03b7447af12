// The 1-bit Solomon Systech chips. Opcodes are from their manuals; the SSD1312's are from its modules' datasheets.
import { flag, I2C_HZ, isAlternating, isSwapped, PARALLEL, UNLOCK } from './chip.js';
import type { Chip, Command, ComLayout, Send } from './chip.js';

const Addressing = { horizontal: 0x00, page: 0x02 } as const;
const PUMP = { register: 'chargePump', off: 0x10 } as const;

/** Shared with the Sino Wealth chips. */
export const pageCommands = {
  columnLow: [0x00, 0, 16],
  columnHigh: [0x10, 0, 16],
  startLine: [0x40, 0, 64],
  contrast: [0x81, 1],
  segmentRemap: [0xa0, 0, 2],
  showRam: [0xa4, 0],
  allOn: [0xa5, 0],
  normal: [0xa6, 0],
  inverse: [0xa7, 0],
  multiplex: [0xa8, 1],
  displayOff: [0xae, 0],
  displayOn: [0xaf, 0],
  page: [0xb0, 0, 8],
  comForward: [0xc0, 0],
  comReverse: [0xc8, 0],
  displayOffset: [0xd3, 1],
  clock: [0xd5, 1],
  precharge: [0xd9, 1],
  vcomh: [0xdb, 1],
  nop: [0xe3, 0],
} satisfies Record<string, Command>;

const commands = {
  ...pageCommands,
  addressing: [0x20, 1],
  columnRange: [0x21, 2],
  rowRange: [0x22, 2],
  comPins: [0xda, 1],
} satisfies Record<string, Command>;

const scrolling = (straight: number, diagonal: number): Record<string, Command> => ({
  scrollRight: [0x26, straight],
  scrollLeft: [0x27, straight],
  scrollUpRight: [0x29, diagonal],
  scrollUpLeft: [0x2a, diagonal],
  scrollStop: [0x2e, 0],
  scrollStart: [0x2f, 0],
  scrollArea: [0xa3, 2],
});

const power = { chargePump: [0x8d, 1], reference: [0xad, 1] } satisfies Record<string, Command>;
const effects = { fade: [0x23, 1], zoom: [0xd6, 1] } satisfies Record<string, Command>;

export const comPins = (layout: ComLayout): number =>
  0x02 | flag(isAlternating(layout), 4) | flag(isSwapped(layout), 5);

const buses = (spiHz: number): Chip['buses'] => ({ i2c: I2C_HZ, spi4: spiHz, spi3: spiHz, ...PARALLEL });

function stopEffects(send: Send): void {
  send('scrollStop');
  send('fade', 0);
  send('zoom', 0);
  send('showRam');
}

export const ssd1306: Chip = {
  pixels: 'mono',
  ram: { columns: 128, rows: 64, unit: 1 },
  buses: buses(10_000_000),
  commands: { ...commands, ...scrolling(6, 5), ...power, ...effects },
  registers: { clock: [0x80], chargePump: [0x14], reference: null, contrast: [0xcf], precharge: [0xf1], vcomh: [0x20] },
  brightness: { register: 'contrast', min: 0, max: 0xff },
  pump: PUMP,
  bootMs: 100,
  wiring: { segmentRemap: true, comReverse: true, comLayout: 'alternating' },
  prepare: stopEffects,
  map(send, wiring, { paged }) {
    send('multiplex', wiring.rows - 1);
    send('displayOffset', wiring.rowOffset);
    send('segmentRemap', Number(wiring.segmentRemap));
    send(wiring.comReverse ? 'comReverse' : 'comForward');
    send('comPins', comPins(wiring.comLayout));
    send('addressing', paged ? Addressing.page : Addressing.horizontal);
  },
};

export const ssd1315: Chip = {
  ...ssd1306,
  commands: { ...ssd1306.commands, ...scrolling(6, 7) },
  brightness: { register: 'contrast', min: 1, max: 0xff },
};

export const ssd1309: Chip = {
  ...ssd1306,
  commands: { ...commands, ...scrolling(7, 7), gpio: [0xdc, 1], lock: [0xfd, 1] },
  registers: { clock: [0xa0], contrast: [0x32], precharge: [0xf1], vcomh: [0x34], gpio: null },
  pump: undefined,
  prepare(send) {
    send('lock', UNLOCK);
    send('scrollStop');
    send('showRam');
  },
};

export const ssd1305: Chip = {
  ...ssd1306,
  ram: { columns: 132, rows: 64, unit: 1 },
  buses: { i2c: I2C_HZ, spi4: 4_000_000, ...PARALLEL },
  commands: {
    ...commands,
    ...scrolling(4, 5),
    areaBrightness: [0x82, 1],
    pulseWidths: [0x91, 4],
    supplySelect: [0xad, 1],
    areaColor: [0xd8, 1],
  },
  registers: {
    clock: [0x70],
    supplySelect: null,
    areaColor: null,
    pulseWidths: null,
    areaBrightness: null,
    contrast: [0x80],
    precharge: [0x22],
    vcomh: [0x34],
  },
  pump: undefined,
  prepare(send) {
    send('scrollStop');
    send('showRam');
  },
};

export const ssd1312: Chip = {
  ...ssd1315,
  // No manual was to be had, so SPI keeps to the modules' 4 MHz and only attested opcodes are listed.
  buses: buses(4_000_000),
  commands: { ...commands, ...power, lock: [0xfd, 1] },
  registers: { clock: [0x80], chargePump: [0x12], reference: null, contrast: [0x7f], precharge: [0x22], vcomh: [0x20] },
  pagedOnly: true,
  wiring: { segmentRemap: true, comReverse: false, comLayout: 'alternating' },
  prepare(send) {
    send('lock', UNLOCK);
    send('showRam');
  },
  // Here this register orders the segment pins, and vendors leave its bit 1 clear.
  map: (send, wiring, modes) =>
    ssd1306.map(
      (name, ...args) => (name === 'comPins' ? send(name, args[0] & ~0x02) : send(name, ...args)),
      wiring,
      modes,
    ),
};
