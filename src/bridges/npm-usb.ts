// Where release 3 of npm `usb` differs from WebUSB. The facts are from src/webusb_device.rs in node-usb/node-usb-rs.
import { Queue } from '../time.js';
import type { UsbDeviceLike } from './device.js';

type ReadResult = Awaited<ReturnType<UsbDeviceLike['transferIn']>>;
type WriteResult = Awaited<ReturnType<UsbDeviceLike['transferOut']>>;

interface NpmUsb3Device extends UsbDeviceLike {
  /** The same in every object for one device, for as long as it is plugged in. */
  readonly handle: string;
  transferIn(endpoint: number, length: number, timeoutMs?: number): Promise<ReadResult>;
  transferOut(endpoint: number, data: Uint8Array<ArrayBuffer>, timeoutMs?: number): Promise<WriteResult>;
}

/** Nothing can cancel a read, so each is short, and is repeated until data comes or the pipe closes. */
const READ_MS = 400;
/** Longer than any write should take, so that the driver's own deadline comes first. */
const WRITE_MS = 5000;

export const isNpmUsb3 = (device: object): device is NpmUsb3Device => 'nativeTransferIn' in device;

/** Release 2 or 3. Neither forgets a device that has no serial number, as a browser does. */
export const isNpmUsb = (device: object): boolean => isNpmUsb3(device) || 'autoDetachKernelDriver' in device;

const firstObjects = new Map<string, WeakRef<UsbDeviceLike>>();
const keyOf = ({ handle, vendorId, productId }: NpmUsb3Device): string => [handle, vendorId, productId].join();

/** Each listing makes new objects, and the driver knows a device by its object. This gives the first one for each device. */
export function sameObjectFor<T extends object>(device: T): T | UsbDeviceLike {
  if (!isNpmUsb3(device)) return device;
  const first = firstObjects.get(keyOf(device))?.deref();
  if (first) return first;
  for (const [key, reference] of firstObjects) if (!reference.deref()) firstObjects.delete(key);
  firstObjects.set(keyOf(device), new WeakRef(device));
  return device;
}

/** The device has been unplugged, so the next one with its handle is another. */
export function forgetObjectFor(device: object): void {
  if (isNpmUsb3(device)) firstObjects.delete(keyOf(device));
}

/** Bulk transfers that behave as WebUSB's: any number may be pending, and a read waits for as long as it takes. */
export class QueuedTransfers {
  readonly #device: NpmUsb3Device;
  readonly #reads = new Queue();
  readonly #writes = new Queue();
  #stopped = false;

  constructor(device: NpmUsb3Device) {
    this.#device = device;
  }

  transferIn(endpoint: number, length: number): Promise<ReadResult> {
    return this.#reads.run(async () => {
      for (;;) {
        this.#checkRunning();
        const startedAt = performance.now();
        try {
          return await this.#device.transferIn(endpoint, length, READ_MS);
        } catch (cause) {
          // The error has no code, so a timeout is known by how long it took.
          if (performance.now() - startedAt < READ_MS / 2) throw cause;
        }
      }
    });
  }

  transferOut(endpoint: number, data: Uint8Array<ArrayBuffer>): Promise<WriteResult> {
    const copy = data.slice();
    return this.#writes.run(() => {
      this.#checkRunning();
      return this.#device.transferOut(endpoint, copy, WRITE_MS);
    });
  }

  /** Fails the transfers that wait, and resolves once the read in progress has ended. */
  stop(): Promise<void> {
    this.#stopped = true;
    return this.#reads.run(() => Promise.resolve());
  }

  #checkRunning(): void {
    if (this.#stopped) throw new DOMException('The transfer was cancelled.', 'AbortError');
  }
}
