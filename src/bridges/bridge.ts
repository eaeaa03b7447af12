import type { Bus, Cost } from '../buses/bus.js';
import type { Runs } from '../buses/runs.js';
import type { Device, UsbId } from './device.js';

/** Signals that belong to the bus, so panels on one bridge must agree on them. */
export const BUS_SIGNALS = ['sda', 'scl', 'sck', 'mosi', 'wr', 'rd'] as const;
export const SIGNALS = ['cs', 'dc', 'reset', 'power', ...BUS_SIGNALS] as const;

export type Signal = (typeof SIGNALS)[number];

/** A bridge pin for each signal that is wired. */
export type Pins = Partial<Record<Signal, number>>;

export type Level = readonly [pin: number, high: boolean];

/** One panel on a link. */
export interface Target {
  address: number;
  ignoreAck: boolean;
  pins: Pins;
  /** A command that does nothing, for padding. */
  nop: number;
}

/** An open bridge. Its calls never overlap, and after any error but `no-answer` it is closed. */
export interface Link {
  /** At the current clock. */
  readonly cost: Cost;
  /** Comes before any other call. */
  setClock(hz: number): Promise<void>;
  /** For a bridge that could lose its settings with no sign. Each refresh calls it. */
  restate?(): Promise<void>;
  /** Drives pins in order, and resolves once they have changed. Some chips treat the `chipSelect` pin apart. */
  setPins(levels: readonly Level[], chipSelect?: number): Promise<void>;
  /** Sends a frame's runs. Resolves with the bytes on the bus, once the bridge has sent them. */
  write(runs: Runs, target: Target): Promise<number>;
  /** Never rejects. */
  close(): Promise<void>;
}

export interface LinkOptions {
  bus: Bus;
  pins: Pins;
  channel: number;
  baudRate?: number;
}

/** How a board carries one bus. */
export interface Layout {
  /** Signals that cannot move, with the names of their pins. */
  fixed: Readonly<Record<string, string>>;
  /** Pins that are not free for other signals. */
  taken: readonly number[];
  /** Defaults for the signals that can move. */
  pins: Pins;
}

export interface Bridge {
  label: string;
  api: 'usb' | 'serial';
  /** Ids that mean this bridge. */
  ids: readonly UsbId[];
  /** Ids of the same chip in a mode that cannot work. They are offered, so that the user can be told why. */
  wrongModeIds?: readonly UsbId[];
  /** It can sit behind any USB UART. */
  anyPort?: boolean;
  /** Pin names by number. */
  pinNames: readonly string[];
  pinAliases?: Readonly<Record<string, number>>;
  /** The default board is first. */
  boards: Readonly<Record<string, Partial<Record<Bus, Layout>>>>;
  boardFor?(id: UsbId): string;
  channels?: number;
  /** `fit` rounds down to a clock that the bridge can make. */
  clocks(bus: Bus): { slowest: number; fit(hz: number): number };
  /** What to check when no panel answers. */
  advice?: string;
  /** What users must know before they wire it. */
  warning?: string;
  /** A failure leaves the device closed. */
  open(device: Device, options: LinkOptions): Promise<Link>;
}

/** For a bridge with a few fixed clocks, given fastest first. */
export const steps = (...rates: number[]): ReturnType<Bridge['clocks']> => ({
  slowest: rates[rates.length - 1],
  fit: (hz) => rates.find((rate) => rate <= hz) ?? 0,
});

export const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, i) => prefix + i);

/** Finishes opening, or closes what was opened. */
export async function started<T extends { close(): Promise<void> }>(
  opened: T,
  start: (opened: T) => Promise<unknown>,
): Promise<T> {
  try {
    await start(opened);
    return opened;
  } catch (error) {
    await opened.close();
    throw error;
  }
}
