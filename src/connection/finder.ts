import { hasId, idOf, isUsb, type Device, type UsbId } from '../bridges/device.js';
import { problem, unplugged } from '../errors.js';
import type { Settings } from '../settings/settings.js';
import { findApi, listGranted, requireApi, type Api, type DeviceAccess } from './access.js';
import { recallChoice } from './choices.js';

/** The CH340 and CH341 UARTs, which have no serial number. */
const NAMELESS_PORTS: UsbId[] = [
  [0x1a86, 0x7523],
  [0x1a86, 0x5523],
];

const serialOf = (device: Device): string => (isUsb(device) && device.serialNumber) || '';
const alike = (a: Device, b: Device): boolean => hasId([idOf(a)], idOf(b)) && serialOf(a) === serialOf(b);

/** Finds a display's device, and finds it again after a replug, when it is a new object. */
export class Finder {
  readonly #settings: Settings;
  readonly #api: Api | undefined;
  #device: Device | undefined;
  #listed: Device[] = [];
  /** Devices that look like ours but were present beside it. Undefined until the browser has listed ours. */
  #lookalikes: Device[] | undefined;

  constructor(settings: Settings, device: Device | undefined, access: DeviceAccess | undefined) {
    this.#settings = settings;
    this.#device = device;
    this.#api = (device ? findApi : requireApi)(settings.bridge, access);
  }

  get hasDevice(): boolean {
    return this.#device !== undefined;
  }

  /** The devices to try, in order. It is empty until one first turns up. */
  async candidates(): Promise<Device[]> {
    const device = this.#device;
    const listing = this.#api ? listGranted(this.#settings.bridge, this.#api) : Promise.resolve([]);
    this.#listed = await (device ? listing.catch(() => []) : listing);
    if (!device) return this.#firstMatches();
    if (this.#listed.includes(device)) this.settle(device);
    if (this.#listed.includes(device) || !this.#lookalikes) return [device];

    const lookalikes = this.#lookalikes;
    const returned = this.#listed.filter((other) => alike(other, device) && !lookalikes.includes(other));
    // If a lookalike has gone too, the port that came back may be that one.
    const certain = isUsb(device) || this.#settings.usbId || lookalikes.every((other) => this.#listed.includes(other));
    if (returned.length > 0 && certain) return returned;
    if (returned.length > 0) throw this.#ambiguous();
    if (isUsb(device) ? serialOf(device) : !hasId(NAMELESS_PORTS, idOf(device))) throw unplugged();
    throw problem(
      'needs-click',
      'The bridge was unplugged. It has no serial number, so the browser forgets it.',
      'Plug it in and click Connect. To reconnect with no click, grant it by Chrome policy.',
    );
  }

  /** From now on only this device, or its replugged self, will do. */
  settle(device: Device): void {
    this.#device = device;
    if (this.#listed.includes(device))
      this.#lookalikes = this.#listed.filter((other) => other !== device && alike(other, device));
  }

  listen(signal: AbortSignal, onConnect: () => void, onDisconnect: (device: unknown) => void): void {
    const api = this.#api;
    // USB events name their device. Serial events bubble from their port.
    const disconnected = (event: Event): void => onDisconnect((event as { device?: unknown }).device ?? event.target);
    api?.addEventListener?.('connect', onConnect);
    api?.addEventListener?.('disconnect', disconnected);
    signal.addEventListener('abort', () => {
      api?.removeEventListener?.('connect', onConnect);
      api?.removeEventListener?.('disconnect', disconnected);
    });
  }

  #firstMatches(): Device[] {
    const { bridge, bridgeId, usbId, serialNumber } = this.#settings;
    const having = (ids: readonly UsbId[]): Device[] => this.#listed.filter((device) => hasId(ids, idOf(device)));
    if (bridge.api === 'usb') {
      const usable = having(usbId ? [usbId] : bridge.ids);
      const found = usable.length > 0 || usbId ? usable : having(bridge.wrongModeIds ?? []);
      return found.filter((device) => !serialNumber || serialOf(device) === serialNumber);
    }
    // Our bytes are commands to other devices, so a port is never opened on a guess.
    if (usbId) return having([usbId]);
    const chosen = recallChoice(bridgeId);
    const ports = chosen && having([chosen]).length > 0 ? having([chosen]) : having(bridge.ids);
    if (ports.length > 1) throw this.#ambiguous();
    return ports;
  }

  #ambiguous(): Error {
    return problem(
      'needs-click',
      'Several serial ports could be the bridge.',
      'Click Connect and choose one. If any of them may be tried, name them with usbId.',
    );
  }
}
