import { BUS_SIGNALS, type Link, type Pins, type Signal } from '../bridges/bridge.js';
import type { Device } from '../bridges/device.js';
import { problem, toOledError, type OledError } from '../errors.js';
import type { Settings } from '../settings/settings.js';
import { keys } from '../text.js';
import { Queue } from '../time.js';

/** A display's place on a bridge. */
export interface Member {
  readonly settings: Settings;
  readonly pins: Pins;
  /** The I2C address that it holds. */
  address: number | undefined;
  /** Its panel is running, so shared reset and power pins must be left alone. */
  live: boolean;
  /** The link failed under another member. */
  lose(error: OledError): void;
}

/** Every copy of the library on a page shares the hubs. Raise the number when `Hub`, `Member` or `Link` changes. */
const HUBS: unique symbol = /* @__PURE__ */ Symbol.for('oled-panel.hubs.1');

export const panelTaken = (): OledError =>
  problem(
    'device-busy',
    'Another display on this page is using this panel.',
    'Close the other one. For two panels on one bridge, give each its own address or cs pin.',
  );

/** One open bridge, shared by the displays on it. They take turns, a whole frame at a time. */
export class Hub {
  readonly #device: Device;
  readonly #members = new Set<Member>();
  readonly #queue = new Queue();
  #link: Link | undefined;
  #clockHz = 0;

  private constructor(device: Device) {
    this.#device = device;
  }

  static join(device: Device, member: Member): Hub {
    const hubs = ((globalThis as { [HUBS]?: WeakMap<Device, Hub[]> })[HUBS] ??= new WeakMap<Device, Hub[]>());
    const channels = hubs.get(device) ?? [];
    hubs.set(device, channels);
    return (channels[member.settings.channel] ??= new Hub(device)).admit(member);
  }

  admit(member: Member): this {
    for (const other of this.#members) checkNeighbours(member, other);
    this.#members.add(member);
    return this;
  }

  neighbours(member: Member): Member[] {
    return [...this.#members].filter((other) => other !== member);
  }

  /** Runs a task with the link to itself, opening it if need be. */
  run<T>(member: Member, task: (link: Link) => Promise<T>, before?: () => void): Promise<T> {
    return this.#queue.run(async () => {
      before?.();
      try {
        const { bridge, bus, channel, baudRate } = member.settings;
        const link = (this.#link ??= await bridge.open(this.#device, { bus, channel, baudRate, pins: member.pins }));
        let clockHz = member.settings.clockHz;
        for (const other of this.#members) clockHz = Math.min(clockHz, other.settings.clockHz);
        if (clockHz !== this.#clockHz) await link.setClock((this.#clockHz = clockHz));
        return await task(link);
      } catch (cause) {
        const error = toOledError(cause);
        // One panel's silence says nothing about the bridge, or about the other panel.
        if (error.code !== 'no-answer' && error.code !== 'device-busy') {
          for (const other of this.neighbours(member)) if (other.live) other.lose(error);
          await this.#close();
        }
        throw error;
      }
    });
  }

  /** The last to leave releases the device. */
  leave(member: Member): Promise<void> {
    this.#members.delete(member);
    return this.#queue.run(async () => {
      if (this.#members.size === 0) await this.#close();
    });
  }

  async #close(): Promise<void> {
    const link = this.#link;
    this.#link = undefined;
    this.#clockHz = 0;
    await link?.close();
  }
}

function checkNeighbours({ settings, pins }: Member, other: Member): void {
  if (settings.bridgeId !== other.settings.bridgeId || settings.bus !== other.settings.bus) {
    const message = `Another display on this page is using this bridge for ${other.settings.bus}.`;
    throw problem('device-busy', message, 'Close the other one. Panels on one bridge must use the same bus.');
  }
  const selected = pins.cs !== undefined && other.pins.cs !== undefined && pins.cs !== other.pins.cs;
  if (settings.bus !== 'i2c' && !selected) throw panelTaken();
  const isBusSignal = (signal: Signal): boolean => (BUS_SIGNALS as readonly Signal[]).includes(signal);
  for (const signal of keys(pins)) {
    const rival = keys(other.pins).find((theirs) => theirs !== signal && other.pins[theirs] === pins[signal]);
    if (!rival && !(isBusSignal(signal) && pins[signal] !== other.pins[signal])) continue;
    const name = settings.bridge.pinNames[pins[signal]!];
    const message = `${name} cannot carry ${signal}: the other panel on this bridge has ${rival ? `its ${rival} there` : 'it elsewhere'}.`;
    throw problem('pin-clash', message, 'Panels on one bridge share the bus pins, and may share dc, reset and power.');
  }
}
