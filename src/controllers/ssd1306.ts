// The 1-bit Solomon Systech chips. Opcodes are from their manuals; the SSD1312's are from its modules' datasheets.
import { byRow, byWindow } from './addressing.js';
import { allBuses, defineChip, flag, I2C_HZ, isAlternating, isSwapped, PARALLEL, UNLOCK } from './chip.js';
import type { ComLayout, Modes, GlassWiring } from './chip.js';
import { op, ranged, type Command, type Send } from './commands.js';

const Addressing = { horizontal: 0x00, page: 0x02 } as const;
export const PUMP = { register: 'chargePump', off: 0x10 } as const;

/** Shared with the Sino Wealth chips. */
export const pageCommands = {
  columnLow: ranged(0x00, 16),
  columnHigh: ranged(0x10, 16),
  startLine: ranged(0x40, 64),
  contrast: op(0x81, 1),
  segmentRemap: ranged(0xa0, 2),
  showRam: op(0xa4),
  allOn: op(0xa5),
  normal: op(0xa6),
  inverse: op(0xa7),
  multiplex: op(0xa8, 1),
  displayOff: op(0xae),
  displayOn: op(0xaf),
  page: ranged(0xb0, 8),
  comForward: op(0xc0),
  comReverse: op(0xc8),
  displayOffset: op(0xd3, 1),
  clock: op(0xd5, 1),
  precharge: op(0xd9, 1),
  vcomh: op(0xdb, 1),
  nop: op(0xe3),
};

/** For a chip that no driver sends a NOP to. Showing RAM is always wanted, so it does the same job. */
export const substituteNop = { nop: pageCommands.showRam };

export const commands = {
  ...pageCommands,
  addressing: op(0x20, 1),
  columnRange: op(0x21, 2),
  rowRange: op(0x22, 2),
  comPins: op(0xda, 1),
};

type Scrolling = Record<`scroll${'Right' | 'Left' | 'UpRight' | 'UpLeft' | 'Start' | 'Area'}`, Command>;

const scrolling = (straight: number, diagonal: number): Scrolling & { scrollStop: Command<0> } => ({
  scrollRight: op(0x26, straight),
  scrollLeft: op(0x27, straight),
  scrollUpRight: op(0x29, diagonal),
  scrollUpLeft: op(0x2a, diagonal),
  scrollStop: op(0x2e),
  scrollStart: op(0x2f),
  scrollArea: op(0xa3, 2),
});

export const power = { chargePump: op(0x8d, 1), reference: op(0xad, 1) };
export const effects = { fade: op(0x23, 1), zoom: op(0xd6, 1) };

export const comPins = (layout: ComLayout): number =>
  0x02 | flag(isAlternating(layout), 4) | flag(isSwapped(layout), 5);

type Scan = Pick<typeof pageCommands, 'multiplex' | 'displayOffset' | 'segmentRemap' | 'comReverse' | 'comForward'>;

export function directions(send: Send<Omit<Scan, 'multiplex' | 'displayOffset'>>, wiring: GlassWiring): void {
  send('segmentRemap', Number(wiring.segmentRemap));
  send(wiring.comReverse ? 'comReverse' : 'comForward');
}

export function scan(send: Send<Scan>, wiring: GlassWiring): void {
  send('multiplex', wiring.rows - 1);
  send('displayOffset', wiring.rowOffset);
  directions(send, wiring);
}

function map(
  send: Send<Scan & Pick<typeof commands, 'comPins' | 'addressing'>>,
  wiring: GlassWiring,
  { paged }: Modes,
): void {
  scan(send, wiring);
  send('comPins', comPins(wiring.comLayout));
  send('addressing', paged ? Addressing.page : Addressing.horizontal);
}

export function stopScrolling(send: Send<Record<'scrollStop' | 'showRam', Command<0>>>): void {
  send('scrollStop');
  send('showRam');
}

export function stopEffects(send: Send<Record<'scrollStop' | 'showRam', Command<0>> & typeof effects>): void {
  send('scrollStop');
  send('fade', 0);
  send('zoom', 0);
  send('showRam');
}

/** What the family has in common. */
export const family = {
  pixels: 'mono',
  ram: { columns: 128, rows: 64, unit: 1 },
  buses: allBuses(10_000_000),
  brightness: { register: 'contrast', min: 0, max: 0xff },
  addressing: { window: byWindow, row: byRow },
  scrolls: true,
  bootMs: 100,
  wiring: { segmentRemap: true, comReverse: true, comLayout: 'alternating' },
  prepare: stopScrolling,
  map,
} as const;

export const ssd1306 = defineChip({
  ...family,
  commands: { ...commands, ...scrolling(6, 5), ...power, ...effects },
  registers: { clock: [0x80], chargePump: [0x14], reference: null, contrast: [0xcf], precharge: [0xf1], vcomh: [0x20] },
  pump: PUMP,
  prepare: stopEffects,
});

export const ssd1315 = defineChip({
  ...ssd1306,
  commands: { ...ssd1306.commands, ...scrolling(6, 7) },
  brightness: { register: 'contrast', min: 1, max: 0xff },
});

export const ssd1309 = defineChip({
  ...family,
  commands: { ...commands, ...scrolling(7, 7), gpio: op(0xdc, 1), lock: op(0xfd, 1) },
  registers: { clock: [0xa0], contrast: [0x32], precharge: [0xf1], vcomh: [0x34], gpio: null },
  prepare(send) {
    send('lock', UNLOCK);
    stopScrolling(send);
  },
});

export const ssd1305 = defineChip({
  ...family,
  ram: { columns: 132, rows: 64, unit: 1 },
  buses: { i2c: I2C_HZ, spi4: 4_000_000, ...PARALLEL },
  commands: {
    ...commands,
    ...scrolling(4, 5),
    areaBrightness: op(0x82, 1),
    pulseWidths: op(0x91, 4),
    supplySelect: op(0xad, 1),
    areaColor: op(0xd8, 1),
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
});

export const ssd1312 = defineChip({
  ...family,
  // Its manual is not public. So SPI keeps to the modules' 4 MHz, and only opcodes that their datasheets send are listed.
  buses: allBuses(4_000_000),
  commands: { ...commands, ...power, lock: op(0xfd, 1) },
  registers: { clock: [0x80], chargePump: [0x12], reference: null, contrast: [0x7f], precharge: [0x22], vcomh: [0x20] },
  brightness: { register: 'contrast', min: 1, max: 0xff },
  pump: PUMP,
  addressing: { row: byRow },
  wiring: { segmentRemap: true, comReverse: false, comLayout: 'alternating' },
  prepare(send) {
    send('lock', UNLOCK);
    send('showRam');
  },
  map(send, wiring) {
    scan(send, wiring);
    // Here this register orders the segment pins, and vendors leave its bit 1 clear.
    send('comPins', comPins(wiring.comLayout) & ~0x02);
    send('addressing', Addressing.page);
  },
});
