import { hasId, idOf, isUsb, type Device, type SerialPortLike, type UsbId } from '../bridges/device.js';
import { problem, unplugged } from '../errors.js';
import type { Settings } from '../settings/settings.js';
import { findApi, listGranted, requireApi, type Api, type DeviceAccess } from './access.js';
import { recallChoice } from './choices.js';
import { Identity } from './identity.js';

/** The CH340 and CH341 UARTs, which have no serial number. */
const NAMELESS_PORTS: UsbId[] = [
  [0x1a86, 0x7523],
  [0x1a86, 0x5523],
];

/** Devices that some display on this page has been given, or has found. */
const inUse = new WeakSet<Device>();

const serialOf = (device: Device): string => (isUsb(device) && device.serialNumber) || '';
const alike = (a: Device, b: Device): boolean => hasId([idOf(a)], idOf(b)) && serialOf(a) === serialOf(b);

/** Finds a display's device, and finds it again after a replug, when it is a new object. */
export class Finder {
  readonly #settings: Settings;
  readonly #api: Api | undefined;
  readonly #identity: Identity;
  #device: Device | undefined;
  #listed: Device[] = [];
  /** Devices that look like ours but were present beside it. Undefined until the browser has listed ours. */
  #lookalikes: Device[] | undefined;

  constructor(settings: Settings, device: Device | undefined, access: DeviceAccess | undefined) {
    this.#settings = settings;
    this.#device = device;
    this.#identity = new Identity(settings.bridge.asks?.includes('uniqueId') ? settings.serialNumber : undefined);
    if (device) inUse.add(device);
    this.#api = (device ? findApi : requireApi)(settings.bridge, access);
  }

  get hasDevice(): boolean {
    return this.#device !== undefined;
  }

  /** The devices to try, in order. It is empty until one first turns up. */
  async candidates(): Promise<Device[]> {
    const found = await this.#find();
    const possible = found.filter((device) => this.#identity.mayBe(device));
    if (found.length > 0 && possible.length === 0) throw this.#identity.mismatch();
    return possible;
  }

  /** Throws if the board that has answered is not the one that is wanted. */
  vet(device: Device, uniqueId: string | undefined): void {
    if (uniqueId !== undefined) this.#identity.vet(device, uniqueId);
  }

  async #find(): Promise<Device[]> {
    const device = this.#device;
    const listing = this.#api ? listGranted(this.#settings.bridge, this.#api) : Promise.resolve([]);
    this.#listed = await (device ? listing.catch(() => []) : listing);
    if (!device) return this.#firstMatches();
    if (this.#listed.includes(device)) this.settle(device);
    if (this.#listed.includes(device) || !this.#lookalikes) return [device];

    const lookalikes = this.#lookalikes;
    const returned = this.#listed.filter((other) => alike(other, device) && !lookalikes.includes(other));
    this.#identity.crowded ||= returned.length > 1;
    // If a lookalike has gone too, the port that came back may be that one, and may be none of this page's business.
    const mayAsk = (other: Device): boolean => this.#identity.known && (inUse.has(other) || this.#namesBoard(other));
    const certain =
      isUsb(device) ||
      this.#settings.usbId ||
      lookalikes.every((other) => this.#listed.includes(other) || mayAsk(other));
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
    inUse.add(device);
    if (!this.#listed.includes(device)) return;
    this.#lookalikes = this.#listed.filter((other) => other !== device && alike(other, device));
    this.#identity.crowded ||= this.#lookalikes.length > 0;
  }

  listen(signal: AbortSignal, onConnect: () => void, onDisconnect: (device: unknown) => void): void {
    const api = this.#api;
    // USB events name their device. Serial events bubble from their port.
    const deviceOf = (event: Event): Device => ((event as { device?: unknown }).device ?? event.target) as Device;
    const disconnected = (event: Event): void => onDisconnect(deviceOf(event));
    const connected = (event: Event): void => {
      this.#noteArrival(deviceOf(event));
      onConnect();
    };
    api?.addEventListener?.('connect', connected);
    api?.addEventListener?.('disconnect', disconnected);
    signal.addEventListener('abort', () => {
      api?.removeEventListener?.('connect', connected);
      api?.removeEventListener?.('disconnect', disconnected);
    });
  }

  /** A port that arrives while ours is plugged in is not ours. It may be a lookalike that had gone. */
  #noteArrival(other: Device): void {
    const [device, lookalikes] = [this.#device, this.#lookalikes];
    if (!device || !lookalikes || isUsb(device) || !device.connected || other === device) return;
    if (!('getInfo' in other) || !alike(other, device) || lookalikes.includes(other)) return;
    const gone = lookalikes.findIndex((port) => !(port as SerialPortLike).connected);
    lookalikes.splice(gone, gone < 0 ? 0 : 1, other);
    this.#identity.crowded = true;
  }

  /** A unique id names a board, so the ports that can only be such boards may be asked for theirs. */
  #namesBoard(port: Device): boolean {
    const { bridge, serialNumber } = this.#settings;
    return Boolean(serialNumber && bridge.asks?.includes('uniqueId')) && hasId(bridge.ids, idOf(port));
  }

  #firstMatches(): Device[] {
    const { bridge, bridgeId, usbId, serialNumber } = this.#settings;
    const having = (ids: readonly UsbId[]): Device[] => this.#listed.filter((device) => hasId(ids, idOf(device)));
    if (bridge.api === 'usb') {
      const usable = having(usbId ? [usbId] : bridge.ids);
      const found = usable.length > 0 || usbId ? usable : having(bridge.wrongModeIds ?? []);
      return found.filter((device) => !serialNumber || serialOf(device) === serialNumber);
    }
    // A generic UART could lead to a printer or a machine, which would take our bytes for commands. It is never opened on a guess.
    if (usbId) return having([usbId]);
    const chosen = recallChoice(bridgeId);
    const ports = chosen && having([chosen]).length > 0 ? having([chosen]) : having(bridge.ids);
    if (ports.length > 1 && !this.#namesBoard(ports[0])) throw this.#ambiguous();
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
