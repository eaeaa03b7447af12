import { domError, type BridgeModel, type Cable } from './cable.js';

export interface UsbInterfaceModel {
  readonly number: number;
  readonly endpointIn: number;
  readonly endpointOut: number;
  readonly packetSize: number;
  /** Packets that are waiting for the host. */
  readonly replies: Uint8Array[];
  /** False while the chip has no room, which holds up the transfer. */
  accept(packet: Uint8Array): boolean;
  /** The host is reading, and `replies` is empty. `idle` means that it has waited for `idleMs`. */
  poll?(idle: boolean): void;
  readonly idleMs?: number;
}

export interface UsbModel extends BridgeModel {
  readonly versionMajor: number;
  readonly interfaces: UsbInterfaceModel[];
  /** What the host's scheduling adds to a transfer, and to waiting for a reply. */
  readonly transferNs: number;
  readonly replyNs: number;
  /** False stalls the request. */
  control(request: number, value: number, index: number): boolean;
}

const CHANGE_TURNS = 40;

type Status = 'ok' | 'stall' | 'babble';

interface Transfer {
  bytes: Uint8Array<ArrayBuffer>;
  done: number;
  finish(status: Status): void;
  fail(error: unknown): void;
}

interface Pipes {
  model: UsbInterfaceModel;
  claimed: boolean;
  in: Transfer[];
  out: Transfer[];
  halted: boolean;
  timer?: ReturnType<typeof setTimeout>;
}

/** A `USBDevice` with Chromium's errors. A replugged bridge is a new one. */
export class VirtualUsbDevice {
  readonly vendorId: number;
  readonly productId: number;
  readonly deviceVersionMajor: number;
  readonly serialNumber: string | null;
  opened = false;
  readonly #model: UsbModel;
  readonly #cable: Cable;
  readonly #pipes: Pipes[];
  #configured = false;
  #changing = false;
  #gone = false;
  #awaitingReply = false;

  /** @internal */
  constructor(model: UsbModel, cable: Cable, serialNumber: string | null) {
    this.vendorId = model.vendorId;
    this.productId = model.productId;
    this.deviceVersionMajor = model.versionMajor;
    this.serialNumber = serialNumber;
    this.#model = model;
    this.#cable = cable;
    this.#pipes = model.interfaces.map((model) => ({ model, claimed: false, in: [], out: [], halted: false }));
    cable.resume = () => this.#pump();
  }

  get configuration(): {
    interfaces: {
      interfaceNumber: number;
      claimed: boolean;
      alternates: { endpoints: { direction: string; endpointNumber: number; packetSize: number }[] }[];
    }[];
  } | null {
    if (!this.#configured) return null;
    const interfaces = this.#pipes.map(({ model: { number, endpointIn, endpointOut, packetSize }, claimed }) => {
      const endpoints = [
        { direction: 'in', endpointNumber: endpointIn, packetSize },
        { direction: 'out', endpointNumber: endpointOut, packetSize },
      ];
      return { interfaceNumber: number, claimed, alternates: [{ endpoints }] };
    });
    return { interfaces };
  }

  open(): Promise<void> {
    return this.#change(false, () => {
      if (this.#cable.refusals > 0 && this.#cable.refusals--) throw domError('SecurityError', 'Access denied.');
      this.opened = true;
    });
  }

  close(): Promise<void> {
    return this.#change(false, () => {
      for (const pipes of this.#pipes) this.#release(pipes, domError('AbortError', 'The transfer was cancelled.'));
      this.opened = false;
    });
  }

  selectConfiguration(value: number): Promise<void> {
    return this.#change(true, () => {
      if (value !== 1)
        throw domError('NotFoundError', 'The configuration value provided is not supported by the device.');
      this.#configured = true;
    });
  }

  claimInterface(number: number): Promise<void> {
    return this.#change(true, () => {
      const pipes = this.#interface(number);
      if (this.#cable.heldElsewhere) throw domError('NetworkError', 'Unable to claim interface.');
      pipes.claimed = true;
    });
  }

  releaseInterface(number: number): Promise<void> {
    return this.#change(true, () =>
      this.#release(this.#interface(number), domError('AbortError', 'The transfer was cancelled.')),
    );
  }

  /** Cancels every transfer, and restarts the chip. Interfaces stay claimed. */
  reset(): Promise<void> {
    return this.#change(true, () => {
      for (const pipes of this.#pipes) {
        const { claimed } = pipes;
        this.#release(pipes, domError('AbortError', 'The transfer was cancelled.'));
        Object.assign(pipes, { claimed, halted: false });
      }
      this.#model.restart();
    });
  }

  async clearHalt(direction: 'in' | 'out', endpoint: number): Promise<void> {
    const pipes = this.#endpoint(direction, endpoint);
    if (direction === 'out') pipes.halted = false;
  }

  async controlTransferOut(setup: {
    request: number;
    value: number;
    index: number;
  }): Promise<{ status: Status; bytesWritten: number }> {
    this.#check(true);
    this.#checkSettled();
    if (this.#cable.frozen) await new Promise(() => {});
    this.#cable.bench.sync();
    const status = this.#model.control(setup.request, setup.value, setup.index) ? 'ok' : 'stall';
    this.#pump();
    return { status, bytesWritten: 0 };
  }

  async transferOut(
    endpoint: number,
    data: ArrayBufferView | ArrayBuffer,
  ): Promise<{ status: Status; bytesWritten: number }> {
    const pipes = this.#endpoint('out', endpoint);
    const view = ArrayBuffer.isView(data)
      ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
      : new Uint8Array(data);
    const { bench } = this.#cable;
    bench.sync();
    bench.transfers++;
    bench.advance(this.#model.transferNs);
    this.#awaitingReply = true;
    const { status, done } = await this.#submit(pipes.out, view.slice());
    return { status, bytesWritten: done };
  }

  async transferIn(endpoint: number, length: number): Promise<{ status: Status; data: DataView }> {
    const bytes = new Uint8Array(length);
    const { status, done } = await this.#submit(this.#endpoint('in', endpoint).in, bytes);
    return { status, data: new DataView(bytes.buffer.slice(0, done)) };
  }

  /** @internal */
  stall(): void {
    for (const pipes of this.#pipes) pipes.halted = true;
  }

  /** @internal */
  inject(bytes: Uint8Array): void {
    for (const { model } of this.#pipes) model.replies.push(bytes.subarray(0, model.packetSize - 1));
    this.#pump();
  }

  /** @internal */
  vanish(): void {
    this.#gone = true;
    this.opened = false;
    for (const pipes of this.#pipes) this.#release(pipes, domError('NetworkError', 'A transfer error has occurred.'));
  }

  #check(needsOpen: boolean): void {
    if (this.#gone) throw domError('NotFoundError', 'The device was disconnected.');
    if (needsOpen && !this.opened) throw domError('InvalidStateError', 'The device must be opened first.');
  }

  /** Blink refuses a control request too, while any interface is being claimed or released. */
  #checkSettled(): void {
    if (this.#changing)
      throw domError('InvalidStateError', 'An operation that changes the device state is in progress.');
  }

  async #change(needsOpen: boolean, action: () => void): Promise<void> {
    this.#check(needsOpen);
    this.#checkSettled();
    this.#changing = true;
    // It takes a trip to the browser's process, in which the page goes on.
    for (let turn = 0; turn < CHANGE_TURNS; turn++) await Promise.resolve();
    this.#changing = false;
    this.#check(needsOpen);
    action();
  }

  #interface(number: number): Pipes {
    if (!this.#configured) throw domError('InvalidStateError', 'The device must have a configuration selected.');
    const pipes = this.#pipes.find(({ model }) => model.number === number);
    if (!pipes) throw domError('NotFoundError', 'The interface number provided is not supported by the device.');
    return pipes;
  }

  #endpoint(direction: 'in' | 'out', number: number): Pipes {
    this.#check(true);
    if (number < 1 || number > 15) throw domError('IndexSizeError', 'The specified endpoint number is out of range.');
    const pipes = this.#pipes.find(
      ({ model, claimed }) => claimed && number === (direction === 'in' ? model.endpointIn : model.endpointOut),
    );
    if (!pipes) throw domError('NotFoundError', 'The specified endpoint is not part of a claimed interface.');
    return pipes;
  }

  #release(pipes: Pipes, error: DOMException): void {
    pipes.claimed = false;
    clearTimeout(pipes.timer);
    for (const transfer of [...pipes.in.splice(0), ...pipes.out.splice(0)]) transfer.fail(error);
  }

  #submit(queue: Transfer[], bytes: Uint8Array<ArrayBuffer>): Promise<{ status: Status; done: number }> {
    return new Promise((resolve, fail) => {
      const finish = (status: Status): void => {
        queue.shift();
        this.#cable.bench.whenDone(() => resolve({ status, done: transfer.done }));
      };
      const transfer: Transfer = { bytes, done: 0, finish, fail };
      queue.push(transfer);
      this.#pump();
    });
  }

  /** Moves packets both ways until neither side can go on. */
  #pump(idle?: Pipes): void {
    for (const pipes of this.#pipes) {
      clearTimeout(pipes.timer);
      let waited = pipes === idle;
      while (!this.#cable.frozen && (this.#moveIn(pipes, waited) || this.#moveOut(pipes))) waited = false;
      const { idleMs } = pipes.model;
      if (idleMs && pipes.in.length > 0) pipes.timer = setTimeout(() => this.#pump(pipes), idleMs);
    }
  }

  #moveOut({ model, out: [transfer], halted }: Pipes): boolean {
    if (!transfer) return false;
    if (!halted) {
      const packet = transfer.bytes.subarray(transfer.done, transfer.done + model.packetSize);
      if (!this.#cable.carries(packet.length) || !model.accept(packet)) return false;
      transfer.done += packet.length;
    }
    if (halted || transfer.done === transfer.bytes.length) transfer.finish(halted ? 'stall' : 'ok');
    return true;
  }

  #moveIn({ model, in: [transfer] }: Pipes, idle: boolean): boolean {
    if (!transfer) return false;
    if (model.replies.length === 0) model.poll?.(idle);
    if (model.replies.length === 0 || this.#cable.holdsReplies()) return false;
    const packet = model.replies.shift()!;
    if (packet.length > transfer.bytes.length - transfer.done) {
      transfer.finish('babble');
      return true;
    }
    transfer.bytes.set(packet, transfer.done);
    transfer.done += packet.length;
    if (this.#awaitingReply && !idle) {
      this.#awaitingReply = false;
      this.#cable.bench.roundTrips++;
      this.#cable.bench.advance(this.#model.replyNs);
    }
    // A short packet ends a transfer.
    if (packet.length < model.packetSize || transfer.done === transfer.bytes.length) transfer.finish('ok');
    return true;
  }
}
