import { hasId, idOf, isUsb, type Device, type UsbId } from '../bridges/device.js';
import { forgetObjectFor, isNpmUsb, sameObjectFor } from '../bridges/npm-usb.js';
import { oledError, unplugged, type OledError } from '../errors.js';
import type { Settings } from '../settings/settings.js';
import { howToChoose, inNode } from '../system.js';
import { findApi, listGranted, type Api, type DeviceAccess } from './access.js';
import { Adapter, lookAlike, serialOf, type PanelLocation } from './adapter.js';
import { normalizeBoardId, recallBoardId, rememberBoardId, WrongBoard } from './board-id.js';
import { recallChoice } from './port-choice.js';

/** The CH340 and CH341 UARTs, which have no serial number. */
const NAMELESS_PORTS: UsbId[] = [
  [0x1a86, 0x7523],
  [0x1a86, 0x5523],
];

/** The finders of the open displays, so that none takes another's adapter for a spare. */
const openFinders = new WeakMap<Api, Set<DeviceFinder>>();

/** The devices that could be an absent adapter, or a spare for it. */
interface Successors {
  devices: Device[];
  /** They could also be a neighbour that was replugged, or a spare for another display's adapter. */
  ambiguous: boolean;
}

/** Finds a display's device: at first, after a replug, and after it has been replaced. */
export class DeviceFinder {
  readonly location: PanelLocation;
  readonly #settings: Settings;
  readonly #api: Api | undefined;
  readonly #deviceGiven: boolean;
  /** The unique id that the `serialNumber` option gives for a Python board. */
  readonly #namedBoard: string | undefined;
  #listed: Device[] = [];
  /** The unique id that the present candidates must answer with, if any. */
  #requiredBoard: string | undefined;
  /** The given device has failed as unplugged. For one that the browser never listed, nothing else shows that. */
  #unplugged = false;

  constructor(
    settings: Settings,
    device: Device | undefined,
    access: DeviceAccess | undefined,
    location: PanelLocation,
  ) {
    const { bridge, serialNumber } = settings;
    this.#settings = settings;
    this.#api = findApi(bridge, access);
    this.#deviceGiven = device !== undefined;
    this.#namedBoard = serialNumber && bridge.asks?.includes('uniqueId') ? normalizeBoardId(serialNumber) : undefined;
    this.location = location;
    if (device) location.adapter = Adapter.of(device);
  }

  get hasDevice(): boolean {
    return this.location.adapter !== undefined;
  }

  /** The devices to try, in order. It is empty until one first turns up. */
  async candidates(): Promise<Device[]> {
    this.#listed = await this.#list();
    this.#requiredBoard = this.#namedBoard;
    const { adapter } = this.location;
    const found = adapter ? this.#findAgain(adapter) : this.#firstMatches();
    const possible = found.filter((device) => this.#isWantedBoard(recallBoardId(device)));
    if (found.length > 0 && possible.length === 0) throw new WrongBoard(this.#namedBoard !== undefined);
    return possible;
  }

  /** Throws if the board that has answered is not the one that is wanted. */
  checkBoard(device: Device, uniqueId: string | undefined): void {
    if (uniqueId === undefined) return;
    const boardId = normalizeBoardId(uniqueId);
    rememberBoardId(device, boardId);
    if (!this.#isWantedBoard(boardId)) throw new WrongBoard(this.#namedBoard !== undefined);
  }

  /** A panel has started on this device. */
  noteStarted(device: Device): void {
    const adapter = this.location.adapter?.moveTo(device) ?? Adapter.of(device);
    adapter.boardId = recallBoardId(device);
    if (this.#api) adapter.observe(this.#api, this.#listed);
    this.location.adapter = adapter;
    this.#unplugged = false;
  }

  /** A candidate has failed. Returns the error to report. */
  failed(device: Device, error: OledError): OledError {
    const { adapter } = this.location;
    if (device !== adapter?.device || adapter.wasListedBy(this.#api)) return error;
    this.#unplugged = error.code === 'unplugged';
    return this.#unplugged && this.#hasSuitableNeighbour(adapter) ? this.#absenceError(adapter) : error;
  }

  /** Follows plugging until the display closes. */
  listen(signal: AbortSignal, onConnect: () => void, onDisconnect: (device: unknown) => void): void {
    const api = this.#api;
    if (!api) {
      // A port from `fromSerialPort` belongs to no API, and reports its own unplugging.
      const given = this.location.adapter?.device;
      if (given instanceof EventTarget) given.addEventListener('disconnect', () => onDisconnect(given), { signal });
      return;
    }
    const finders = openFinders.get(api) ?? new Set<DeviceFinder>();
    openFinders.set(api, finders.add(this));
    // USB events name their device. Serial events bubble from their port.
    const disconnected = (event: Event): void => {
      const device = (event as { device?: object }).device ?? event.target!;
      onDisconnect(sameObjectFor(device));
      // Other displays have yet to hear of the same event.
      queueMicrotask(() => forgetObjectFor(device));
    };
    const connected = (): void => {
      // The listing notes a device that arrives beside ours as a neighbour.
      if (this.hasDevice) void this.#list();
      onConnect();
    };
    api.addEventListener?.('connect', connected);
    api.addEventListener?.('disconnect', disconnected);
    signal.addEventListener('abort', () => {
      finders.delete(this);
      api.removeEventListener?.('connect', connected);
      api.removeEventListener?.('disconnect', disconnected);
    });
  }

  async #list(): Promise<Device[]> {
    const { adapter } = this.location;
    if (!this.#api) return [];
    const listing = listGranted(this.#settings.bridge, this.#api);
    if (!adapter) return listing;
    // A device that is already known can be tried even if listing the devices fails.
    const listed = await listing.catch(() => undefined);
    if (listed) adapter.observe(this.#api, listed);
    return listed ?? [adapter.device];
  }

  #isWantedBoard(boardId: string | undefined): boolean {
    return boardId === undefined || this.#requiredBoard === undefined || boardId === this.#requiredBoard;
  }

  #firstMatches(): Device[] {
    const found = this.#matchesOptions();
    const { bridge, usbId } = this.#settings;
    if (bridge.api === 'serial' && !usbId && found.length > 1 && !this.#mayAskByName(found[0]))
      throw this.#ambiguityError();
    return found;
  }

  /** The listed devices that the options alone point to. */
  #matchesOptions(): Device[] {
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
    return chosen && having([chosen]).length > 0 ? having([chosen]) : having(bridge.ids);
  }

  #findAgain(adapter: Adapter): Device[] {
    const own = adapter.device;
    if (this.#listed.includes(own)) return [own];
    const { devices, ambiguous } = this.#successors(adapter);
    if (!adapter.wasListedBy(this.#api)) {
      // An object that the page made itself is never listed and may still work, so it is tried first.
      const sameSerial = serialOf(own) !== '' && devices.some((device) => lookAlike(device, own));
      return !ambiguous && (this.#unplugged || sameSerial) ? [own, ...devices] : [own];
    }
    if (devices.length === 0) throw this.#absenceError(adapter);
    if (!ambiguous) return devices;
    if (!this.#mayTry(devices, adapter)) throw this.#ambiguityError();
    this.#requiredBoard ??= adapter.boardId;
    return devices;
  }

  #successors(adapter: Adapter): Successors {
    const missing = this.#missingNeighbours(adapter);
    const mayBeNeighbour = (device: Device): boolean => missing.some((neighbour) => lookAlike(neighbour, device));
    const arrivals = this.#listed.filter((device) => !adapter.neighbours.includes(device));
    const lookalikes = arrivals.filter((device) => lookAlike(device, adapter.device));
    if (lookalikes.length > 0)
      return { devices: lookalikes, ambiguous: lookalikes.length > 1 || mayBeNeighbour(lookalikes[0]) };

    // The user chose one serial port, which does not permit opening ports with another USB id.
    const matches = this.#deviceGiven && !isUsb(adapter.device) ? [] : this.#matchesOptions();
    const others = this.#otherFinders();
    const spares = arrivals.filter(
      (device) =>
        matches.includes(device) &&
        !(serialOf(device) && mayBeNeighbour(device)) &&
        !others.some((other) => other.#owns(device)),
    );
    const contested = others.some((other) => other.#needsSpare(this.#settings, this.#listed));
    return { devices: spares, ambiguous: spares.length > 1 || spares.some(mayBeNeighbour) || contested };
  }

  #missingNeighbours(adapter: Adapter): Device[] {
    return adapter.neighbours.filter((device) => !this.#listed.includes(device));
  }

  /** The finders of the open displays that are on other adapters. */
  #otherFinders(): DeviceFinder[] {
    const finders = (this.#api && openFinders.get(this.#api)) ?? [];
    return [...finders].filter((other) => other.location.adapter !== this.location.adapter);
  }

  #owns(device: Device): boolean {
    const own = this.location.adapter?.device;
    const serial = serialOf(device);
    return device === own || (serial !== '' && [this.#settings.serialNumber, own && serialOf(own)].includes(serial));
  }

  #needsSpare({ bridgeId }: Settings, listed: Device[]): boolean {
    const own = this.location.adapter?.device;
    if (!own || this.#settings.serialNumber || this.#settings.bridgeId !== bridgeId) return false;
    return !listed.some((device) => lookAlike(device, own));
  }

  /** Whether ports that might not be ours may be opened to find out. */
  #mayTry(ports: Device[], adapter: Adapter): boolean {
    if (isUsb(adapter.device)) return false;
    const missing = this.#missingNeighbours(adapter).filter((device) => lookAlike(device, ports[0]));
    // With no unique id, a trial cannot tell our panel from another display's.
    if (!adapter.boardId) return this.#settings.usbId !== undefined && !missing.some(Adapter.isKnown);
    const allOnThisPage = ports.length <= missing.length + 1 && missing.every(Adapter.isKnown);
    return this.#settings.usbId !== undefined || this.#mayAskByName(ports[0]) || allOnThisPage;
  }

  /** If `serialNumber` names a Python board, ports with that bridge's own USB id may be opened to ask for their unique ids. */
  #mayAskByName(port: Device): boolean {
    return this.#namedBoard !== undefined && hasId(this.#settings.bridge.ids, idOf(port));
  }

  #hasSuitableNeighbour(adapter: Adapter): boolean {
    return this.#listed.some((device) => device !== adapter.device && hasId([idOf(adapter.device)], idOf(device)));
  }

  #absenceError(adapter: Adapter): OledError {
    const { device } = adapter;
    const passedOver = this.#hasSuitableNeighbour(adapter) && !this.#settings.serialNumber;
    const note = passedOver
      ? ` Another adapter of this kind may drive a different panel, so it is not used. ${howToChoose()} to use it.`
      : '';
    const remembered = isUsb(device)
      ? serialOf(device) !== '' || isNpmUsb(device)
      : !hasId(NAMELESS_PORTS, idOf(device));
    const { code, message, remedy } = remembered
      ? unplugged()
      : oledError(
          'needs-click',
          'The bridge was unplugged. It has no serial number, so the browser forgets it.',
          inNode()
            ? 'Plug it in, and pass it to a new display as device.'
            : 'Plug it in and click Connect. To reconnect with no click, grant it by Chrome policy.',
        );
    return oledError(code, message, remedy + note);
  }

  #ambiguityError(): OledError {
    return this.#settings.bridge.api === 'serial'
      ? oledError(
          'needs-click',
          'Several serial ports could be the bridge.',
          `${howToChoose()}. If any of them may be tried, name them with usbId.`,
        )
      : oledError(
          'needs-click',
          'The adapter that is plugged in cannot be told from another, which may drive a different panel.',
          `${howToChoose()}. If the adapters have serial numbers, name this one with serialNumber.`,
        );
  }
}
