import { hasId, idOf, isUsb, type Device } from '../bridges/device.js';
import type { Api } from './access.js';

const adapters = new WeakMap<Device, Adapter>();

/** Empty where there is none. Web Serial never gives one. */
export function serialOf(device: Device): string {
  try {
    return (isUsb(device) && device.serialNumber) || '';
  } catch {
    // npm `usb` 3 opens a device to look for its serial number, and throws if it may not.
    return '';
  }
}

/** True if nothing that the browser says tells the two apart. */
export const lookAlike = (a: Device, b: Device): boolean => hasId([idOf(a)], idOf(b)) && serialOf(a) === serialOf(b);

/**
 * The identity of one adapter. The browser makes a new device object at each replug, and all of them lead here, so
 * what is known of the adapter outlives any display or element.
 */
export class Adapter {
  /** The newest object for it, or for the spare that has taken its place. */
  device: Device;
  /** The unique id of a Python board. */
  boardId: string | undefined;
  readonly #listedBy = new WeakSet<Api>();
  /** The other devices that were plugged in beside it. Undefined until the first listing. */
  #neighbours: Device[] | undefined;
  /** For each I2C bus, the addresses at which a module has answered. */
  readonly #modules = new Map<string, Set<number>>();

  private constructor(device: Device) {
    this.device = device;
    adapters.set(device, this);
  }

  static of(device: Device): Adapter {
    return adapters.get(device) ?? new Adapter(device);
  }

  /** True if the page has chosen or used this device. */
  static isKnown(this: void, device: Device): boolean {
    return adapters.has(device);
  }

  /** The newest known object for each neighbour, whether or not it is still plugged in. */
  get neighbours(): Device[] {
    return (this.#neighbours ?? []).map((device) => adapters.get(device)?.device ?? device);
  }

  /** False for a device that was already unplugged when the page passed it, and for an object that the page made itself. */
  wasListedBy(api: Api | undefined): boolean {
    return api !== undefined && this.#listedBy.has(api);
  }

  /** Learns from a listing which devices are not this adapter. */
  observe(api: Api, listed: Device[]): void {
    const present = listed.includes(this.device);
    if (present) this.#listedBy.add(api);
    if (!present && this.#neighbours) return;
    // If it is absent from the first listing, anything else there may have been beside it.
    const isSelf = (device: Device): boolean =>
      present ? device === this.device : serialOf(device) !== '' && lookAlike(device, this.device);
    const others = listed.filter((device) => !isSelf(device));
    const before = this.neighbours.filter((device) => device !== this.device);
    const missing = before.filter((device) => !listed.includes(device));
    // A neighbour that was replugged is a new object, which takes the old one's place.
    for (const arrival of others.filter((device) => !before.includes(device))) {
      const index = missing.findIndex((device) => lookAlike(device, arrival));
      if (index >= 0) missing.splice(index, 1);
    }
    this.#neighbours = [...others, ...missing];
  }

  /** Follows the adapter to a new object. Returns that object's identity, which another display may have made first. */
  moveTo(device: Device): Adapter {
    this.device = device;
    if (!adapters.has(device)) adapters.set(device, this);
    return Adapter.of(device);
  }

  /** The caller may change the set. */
  modulesOn(bus: string): Set<number> {
    const addresses = this.#modules.get(bus) ?? new Set<number>();
    this.#modules.set(bus, addresses);
    return addresses;
  }
}

/** Where a panel was last found. An element passes this from each of its displays to the next. */
export interface PanelLocation {
  adapter?: Adapter;
  /** `bus` tells the adapter's I2C buses apart: one for each channel, and for each channel of a multiplexer. */
  module?: { bus: string; address: number };
}
