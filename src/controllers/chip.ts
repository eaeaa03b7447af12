import type { Bus } from '../buses/bus.js';

export const COM_LAYOUTS = ['sequential', 'alternating', 'sequential-swapped', 'alternating-swapped'] as const;

/** How the glass's rows are wired to the chip's COM pins. */
export type ComLayout = (typeof COM_LAYOUTS)[number];

/** An opcode, how many arguments follow it, and how many opcodes it spans if it carries a value in its low bits. */
export type Command = readonly [opcode: number, args: number, span?: number];

/** Sends a command by name. A command with a span takes its value as the only argument. */
export type Send = (name: string, ...args: number[]) => void;

/** How a module's glass is wired to its chip. */
export interface Wiring {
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
}

export interface Modes {
  /** Address by page and column, not by window. */
  paged: boolean;
  rgb666: boolean;
}

export interface Chip {
  pixels: 'mono' | 'grey' | 'color';
  /** RAM size in pixels, and the pixels in one column address. */
  ram: { columns: number; rows: number; unit: number };
  /** Each bus with its rated clock. */
  buses: Partial<Record<Bus, number>>;
  commands: Record<string, Command>;
  /** Values that a definition's `init` can replace, in sending order. Null is sent only when it is given. */
  registers: Record<string, readonly number[] | null>;
  /** The register behind the `contrast` option. */
  brightness: { register: string; min: number; max: number };
  /** The register that runs the charge pump, and its value for off. */
  pump?: { register: string; off: number };
  /** Arguments travel with D/C high. */
  argumentsAreData?: boolean;
  /** Window addressing is missing, or has no attested partial writes. */
  pagedOnly?: boolean;
  /** The start line moves RAM columns, not rows. */
  scrollsSideways?: boolean;
  rgb666?: boolean;
  /** From logic power to the first command. */
  bootMs: number;
  /** What a definition gets when it leaves a field out. */
  wiring: Pick<Wiring, 'segmentRemap' | 'comReverse' | 'comLayout'>;
  /** Makes a chip in an unknown state accept commands and show plain RAM. */
  prepare(send: Send): void;
  /** Sets the registers that map RAM to glass, except for the start line. */
  map(send: Send, wiring: Wiring, modes: Modes): void;
}

export const isAlternating = (layout: ComLayout): boolean => layout.startsWith('alternating');
export const isSwapped = (layout: ComLayout): boolean => layout.endsWith('swapped');
export const flag = (on: boolean, bit: number): number => (on ? 1 << bit : 0);

export const I2C_HZ = 400_000;
/** A 300 ns cycle. */
export const PARALLEL = { '8080': 3_300_000, '6800': 3_300_000 } as const;
export const UNLOCK = 0x12;
