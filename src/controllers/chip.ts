import type { Bus } from '../buses/bus.js';
import type { Commands, CoreCommands, Send, Values } from './commands.js';

export const COM_LAYOUTS = ['sequential', 'alternating', 'sequential-swapped', 'alternating-swapped'] as const;

/** How the glass's rows are wired to the chip's COM pins. */
export type ComLayout = (typeof COM_LAYOUTS)[number];

/** How a module's glass is wired to its chip. */
export interface GlassWiring {
  /** The RAM column, in pixels, of the first visible one. */
  columnOffset: number;
  /** The chip's display offset register: which COM lines are driven. */
  rowOffset: number;
  /** The RAM row that the chip shows first. */
  startLine: number;
  /** How many COM lines are driven. */
  rows: number;
  /** The chip sends RAM column 0 to its last segment. */
  segmentRemap: boolean;
  /** The chip scans its COM lines backwards. */
  comReverse: boolean;
  /** `sequential` or `alternating`, either with `-swapped` for glass whose left and right COM pins are exchanged. */
  comLayout: ComLayout;
  /** `rgb`, or `bgr` for glass with red and blue swapped. */
  colorOrder: 'rgb' | 'bgr';
  /** For grey glass that shows each pair of neighbouring columns exchanged. */
  pairSwap?: boolean;
  /** An SSD1322 or SSD1363 drives two COM lines a row. Left out, an SSD1322 does so for up to 64 `sequential` rows. */
  dualCom?: boolean;
  /** Each pixel of an SSD1322 or SSD1363 is wired to two neighbouring segments, and so takes two RAM columns. */
  doubleSegments?: boolean;
}

export interface Modes {
  /** Address a row of cells at a time, not a window. On a 1-bit chip that row is a page. */
  paged: boolean;
  rgb666: boolean;
}

/** Readies the chip for the cells from one corner to another, both included. */
export type AddressWriter<C extends Commands> = (
  send: Send<C>,
  left: number,
  top: number,
  right: number,
  bottom: number,
) => void;

export interface Chip<C extends Commands = Commands> {
  pixels: 'mono' | 'grey' | 'color';
  /** RAM size in pixels, and the pixels in one column address. */
  ram: { columns: number; rows: number; unit: number };
  /** Each bus with its rated clock. */
  buses: Partial<Record<Bus, number>>;
  commands: C;
  /** Values that a definition's `init` can replace, in sending order. Null is sent only when it is given. */
  registers: NoInfer<{ [Name in keyof C]?: Readonly<Values<C[Name]['count']>> | null }>;
  /** The register behind the `contrast` option. */
  brightness: { register: NoInfer<keyof C & string>; min: number; max: number };
  /** The register that runs the charge pump, and its value for off, where one is known. */
  pump?: { register: NoInfer<keyof C & string>; off?: number };
  /** The ways to address RAM in which real drivers are known to write part of the picture. */
  addressing: NoInfer<{ window?: AddressWriter<C>; row?: AddressWriter<C> }>;
  /** On a grey chip, the pixels of a column address in the order that their nibbles are sent. */
  packing?: (wiring: GlassWiring) => readonly number[];
  /** Arguments travel with D/C high. */
  argumentsAreData?: boolean;
  /** RAM columns are COM lines, so the scan registers act across the picture. */
  sideways?: boolean;
  /** The start line is known to move the picture by RAM rows, and to wrap at the last. */
  scrolls?: boolean;
  rgb666?: boolean;
  /** From logic power to the first command. */
  bootMs: number;
  /** The defaults for a definition that leaves these fields out. */
  wiring: Pick<GlassWiring, 'segmentRemap' | 'comReverse' | 'comLayout'>;
  /** Makes a chip in an unknown state accept commands and show plain RAM. */
  prepare: (send: Send<NoInfer<C>>) => void;
  /** Sets the registers that map RAM to glass, except for the start line. */
  map: (send: Send<NoInfer<C>>, wiring: GlassWiring, modes: Modes) => void;
}

/** Checks a chip's registers and functions against its own commands. */
export const defineChip = <C extends Commands & CoreCommands>(chip: Chip<C>): Chip<C> => chip;

export const isAlternating = (layout: ComLayout): boolean => layout.startsWith('alternating');
export const isSwapped = (layout: ComLayout): boolean => layout.endsWith('swapped');
export const flag = (on: boolean, bit: number): number => (on ? 1 << bit : 0);

export const I2C_HZ = 400_000;
/** A 300 ns cycle. */
export const PARALLEL = { '8080': 3_300_000, '6800': 3_300_000 } as const;
export const UNLOCK = 0x12;

export const allBuses = (spiHz: number): Chip['buses'] => ({ i2c: I2C_HZ, spi4: spiHz, spi3: spiHz, ...PARALLEL });
