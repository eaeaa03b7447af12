import { bridgeError, deviceError, messageOf, errorNameOf, OledError, oledError, unplugged } from '../errors.js';
import { currentSystem, forSystem, otherPrograms } from '../system.js';
import { tryQuietly, withDeadline, REPLY_TIMEOUT_MS, Queue, raceWithTimer } from '../time.js';
import { formatId, hasId, idOf, type UsbDeviceLike, type UsbId } from './device.js';
import { isNpmUsb3, QueuedTransfers } from './npm-usb.js';

/** Two channels of one chip share its handle, and WebUSB refuses a control request, a claim or a close during another claim. */
const handles = new WeakMap<UsbDeviceLike, { users: number; queue: Queue }>();

const QUIET_MS = 20;
/** On Android, opening waits for the user to answer a prompt from the system. */
const OPEN_MS = 30_000;

export function checkIdentity(device: UsbDeviceLike, ids: readonly UsbId[], label: string): void {
  if (hasId(ids, idOf(device))) return;
  throw oledError(
    'wrong-device',
    `The device ${formatId(idOf(device))} is not a supported ${label}.`,
    `Choose a device with the id ${ids.map(formatId).join(' or ')}, or change the bridge option.`,
  );
}

const DESKTOP_ACCESS = 'On Linux add a udev rule, and on Windows install the WinUSB driver with Zadig. Then replug it.';

/** The browser says so by the error's name, and npm `usb` only in its message. */
const hasGone = (cause: unknown): boolean =>
  errorNameOf(cause) === 'NotFoundError' || /NO_DEVICE|disconnected|device not found|no such/i.test(messageOf(cause));

function openError(cause: unknown): OledError {
  if (hasGone(cause)) return unplugged(cause);
  const remedy = forSystem({
    linux: DESKTOP_ACCESS,
    windows: DESKTOP_ACCESS,
    chromeos: 'Allow it by policy, and try another USB port: ChromeOS can refuse one that is tagged as internal.',
    android: 'Replug it, and accept the prompt from Android.',
    macos: "On macOS, allow the accessory to connect, and remove FTDI's own driver if it is installed.",
  });
  return oledError('access-denied', 'The system would not open the bridge.', remedy, cause);
}

/** Windows opens a device of several interfaces whatever their drivers. The claim then fails, or hangs if it has none. */
function claimError(cause: unknown, number: number): OledError {
  if (hasGone(cause)) return unplugged(cause);
  const windows = `On Windows, give the bridge's interface ${number} the WinUSB driver with Zadig, and replug it.`;
  if (cause instanceof OledError) {
    const noDriver = (currentSystem() ?? 'windows') === 'windows';
    return noDriver ? oledError('access-denied', 'The system did not hand the bridge over.', windows, cause) : cause;
  }
  const advice = forSystem({
    windows,
    linux: 'On Linux, unbind its kernel driver.',
    chromeos: 'If ChromeOS has offered it to Linux or Android, take it back.',
    macos: "On macOS, remove FTDI's own driver if it is installed.",
  });
  const remedy = `Close ${otherPrograms()} that use it. ${advice}`.trim();
  return deviceError(cause, () =>
    oledError('device-busy', 'The bridge is in use by another program or a driver.', remedy, cause),
  );
}

function transferError(cause: unknown): never {
  throw deviceError(cause, unplugged);
}

/** A claimed interface with one bulk endpoint each way. */
export class UsbPipe {
  readonly #device: UsbDeviceLike;
  /** Set for a device from npm `usb` 3, whose own transfers will not do. */
  readonly #queued: QueuedTransfers | undefined;
  readonly #interface: number;
  readonly #in: number;
  readonly #out: number;
  /** WebUSB cannot cancel a read. One that is still waiting is kept for the next caller, or it would swallow that caller's reply. */
  #unanswered: Promise<Uint8Array> | undefined;

  constructor(device: UsbDeviceLike, number: number, endpointIn: number, endpointOut: number) {
    this.#device = device;
    this.#queued = isNpmUsb3(device) ? new QueuedTransfers(device) : undefined;
    this.#interface = number;
    this.#in = endpointIn;
    this.#out = endpointOut;
    if (!handles.has(device)) handles.set(device, { users: 0, queue: new Queue() });
  }

  get packetSize(): number | undefined {
    const claimed = this.#device.configuration?.interfaces.find((entry) => entry.interfaceNumber === this.#interface);
    return claimed?.alternates?.[0]?.endpoints.find((endpoint) => endpoint.direction === 'in')?.packetSize;
  }

  open(): Promise<void> {
    const device = this.#device;
    const handle = handles.get(device)!;
    handle.users++;
    return handle.queue.run(async () => {
      try {
        if (!device.opened) await withDeadline(device.open(), OPEN_MS);
      } catch (cause) {
        throw deviceError(cause, openError);
      }
      try {
        if (!device.configuration) await withDeadline(device.selectConfiguration(1));
        await withDeadline(device.claimInterface(this.#interface));
      } catch (cause) {
        throw claimError(cause, this.#interface);
      }
    });
  }

  /** Resets the whole device, and says whether that worked. On Windows it never does. */
  reset(): Promise<boolean> {
    this.#unanswered?.catch(() => {});
    this.#unanswered = undefined;
    const done = handles.get(this.#device)!.queue.run(() => withDeadline(this.#device.reset!()));
    return done.then(
      () => true,
      () => false,
    );
  }

  /** Closing is the only way to cancel transfers. */
  close(): Promise<void> {
    const handle = handles.get(this.#device)!;
    return handle.queue.run(async () => {
      const isLast = --handle.users === 0;
      if (this.#queued) await tryQuietly(() => this.#queued?.stop());
      // npm `usb` 3 keeps its claim on a device that is closed.
      if (this.#queued || !isLast) await tryQuietly(() => this.#device.releaseInterface(this.#interface));
      if (isLast) await tryQuietly(() => this.#device.close());
    });
  }

  async control(request: number, value: number, index: number): Promise<void> {
    const setup = { requestType: 'vendor', recipient: 'device', request, value, index } as const;
    const { queue } = handles.get(this.#device)!;
    // The data is optional in WebUSB, but not in npm `usb` 3.
    const send = (): Promise<{ status?: string }> =>
      withDeadline(this.#device.controlTransferOut(setup, new Uint8Array()));
    const { status } = await queue.run(send).catch(transferError);
    if (status !== 'ok') throw bridgeError('The bridge refused a control request.');
  }

  /** Has no deadline of its own: pass it to `finish`. */
  async write(bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    const { status } = await (this.#queued ?? this.#device).transferOut(this.#out, bytes).catch(transferError);
    if (status !== 'ok') await this.#halted('out', this.#out, status);
  }

  /** Has no deadline of its own: pass it to `finish`. */
  read(length: number): Promise<Uint8Array> {
    const read = this.#unanswered ?? this.#transferIn(length);
    this.#unanswered = undefined;
    return read;
  }

  /** Waits for transfers that run together and should take `microseconds`. */
  finish<T extends readonly unknown[] | []>(
    transfers: T,
    microseconds = 0,
  ): Promise<{ -readonly [K in keyof T]: Awaited<T[K]> }> {
    return withDeadline(Promise.all(transfers), REPLY_TIMEOUT_MS + microseconds / 1000);
  }

  /** Discards replies until there are no more. */
  async drain(length: number): Promise<void> {
    for (let packets = 0; packets < 200; packets++) {
      const read = this.read(length);
      if (!(await raceWithTimer<Uint8Array | undefined>(read, QUIET_MS, () => undefined))) {
        this.#unanswered = read;
        return;
      }
    }
    throw bridgeError('The bridge keeps sending data that was not asked for.');
  }

  /**
   * For chips that cannot be purged, and may still owe replies to an earlier page. Replies keep their order, so once
   * `ping` has been answered and the chip has gone quiet, none is outstanding.
   */
  async resync(ping: Uint8Array<ArrayBuffer>, length: number): Promise<void> {
    await this.drain(length);
    await this.finish([this.read(length), this.write(ping)]);
    await this.drain(length);
  }

  async #transferIn(length: number): Promise<Uint8Array> {
    const { status, data } = await (this.#queued ?? this.#device).transferIn(this.#in, length).catch(transferError);
    if (status !== 'ok') await this.#halted('in', this.#in, status);
    return data ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array();
  }

  async #halted(direction: 'in' | 'out', endpoint: number, status: string | undefined): Promise<never> {
    if (status === 'stall') await tryQuietly(() => this.#device.clearHalt(direction, endpoint));
    throw bridgeError(`A USB transfer ended in a ${status}.`);
  }
}
