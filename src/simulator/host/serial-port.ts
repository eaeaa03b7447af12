import { domError, type BridgeModel, type Cable } from './cable.js';

export interface SerialModel extends BridgeModel {
  /** Undefined for native USB, where the rate does not matter. */
  readonly baudRate: number | undefined;
  /** What a byte takes to reach a board that has native USB. */
  readonly byteNs?: number;
  /** It takes more input while a reply waits in its FTDI UART. */
  readonly streams?: boolean;
  /** Bytes for the host that have yet to reach it. */
  readonly output: number[];
  /** `arrive` passes one byte's time on the line, and says whether the byte got through. */
  receive(bytes: Uint8Array, arrive: () => boolean): void;
  /** The port was opened, which asserts DTR and RTS. */
  opened?(): void;
  /** DTR or RTS has changed since then. */
  signalled?(dtr: boolean, rts: boolean): void;
  /** Set by the port, for a model that speaks outside `receive`. */
  flush: () => void;
}

const FTDI = 0x0403;
const NATIVE_BYTE_NS = 7000;
/** An FTDI UART holds a short reply until its latency timer runs out. Other ports take a USB frame. */
const REPLY_NS = { ftdi: 16e6, other: 1e6 };

/** A `SerialPort` with Chromium's errors. A replugged bridge is a new one. */
export class VirtualSerialPort extends EventTarget {
  connected = true;
  readonly #model: SerialModel;
  readonly #cable: Cable;
  #baudRate = 0;
  #dtr = false;
  #rts = false;
  #readable: ReadableStream<Uint8Array> | null = null;
  #writable: WritableStream<Uint8Array> | null = null;
  #source: ReadableStreamDefaultController<Uint8Array> | undefined;
  #sink: WritableStreamDefaultController | undefined;
  /** Written while the bridge was frozen. */
  #backlog: Uint8Array[] = [];
  #delivering = false;
  #losing = 0;
  /** For a model that streams: the modelled time at which each byte of its output was ready. */
  #readyAt: number[] = [];
  #idle: ReturnType<typeof setTimeout> | undefined;

  /** @internal */
  constructor(model: SerialModel, cable: Cable) {
    super();
    this.#model = model;
    this.#cable = cable;
    cable.resume = () => this.#pump();
    model.flush = () => this.#deliver();
  }

  get readable(): ReadableStream<Uint8Array> | null {
    if (!this.#baudRate || !this.connected) return null;
    return (this.#readable ??= new ReadableStream({
      start: (controller) => void (this.#source = controller),
      cancel: () => void (this.#readable = null),
    }));
  }

  get writable(): WritableStream<Uint8Array> | null {
    if (!this.#baudRate || !this.connected) return null;
    const done = (): void => void (this.#writable = null);
    return (this.#writable ??= new WritableStream({
      start: (controller) => void (this.#sink = controller),
      write: (chunk: Uint8Array) => {
        this.#cable.bench.transfers++;
        this.#backlog.push(chunk.slice());
        this.#pump();
      },
      close: done,
      abort: done,
    }));
  }

  getInfo(): { usbVendorId: number; usbProductId: number } {
    return { usbVendorId: this.#model.vendorId, usbProductId: this.#model.productId };
  }

  async open({ baudRate }: { baudRate: number }): Promise<void> {
    const cable = this.#cable;
    if (this.#baudRate) throw domError('InvalidStateError', 'The port is already open.');
    if (!(baudRate > 0)) throw new TypeError('Requested baud rate must be greater than zero.');
    if (!this.connected || cable.heldElsewhere || (cable.refusals > 0 && cable.refusals--)) {
      throw domError('NetworkError', 'Failed to open serial port.');
    }
    this.#baudRate = baudRate;
    this.#dtr = true;
    this.#rts = true;
    this.#model.opened?.();
    this.#deliver();
  }

  async setSignals(signals: { dataTerminalReady?: boolean; requestToSend?: boolean }): Promise<void> {
    if (!this.#baudRate) throw domError('InvalidStateError', 'The port is closed.');
    if (!this.connected) throw domError('NetworkError', 'Failed to set control signals.');
    this.#signal(signals.dataTerminalReady ?? this.#dtr, signals.requestToSend ?? this.#rts);
  }

  #signal(dtr: boolean, rts: boolean): void {
    if (!this.connected || (dtr === this.#dtr && rts === this.#rts)) return;
    this.#dtr = dtr;
    this.#rts = rts;
    this.#model.signalled?.(dtr, rts);
  }

  async close(): Promise<void> {
    if (!this.#baudRate) throw domError('InvalidStateError', 'The port is already closed.');
    if (this.#readable?.locked || this.#writable?.locked)
      throw new TypeError('Cannot close a port whose streams are locked.');
    this.#baudRate = 0;
    this.#readable = null;
    this.#writable = null;
    this.#backlog = [];
    clearTimeout(this.#idle);
    // The order of Windows.
    this.#signal(false, this.#rts);
    this.#signal(false, false);
  }

  /** @internal */
  lineError(): void {
    if (this.#readable) this.#source?.error(domError('FramingError', 'A framing error was detected.'));
    this.#readable = null;
  }

  /** @internal */
  lose(count: number): void {
    this.#losing = count;
  }

  /** @internal */
  inject(bytes: Uint8Array): void {
    if (this.readable) this.#source?.enqueue(bytes);
  }

  /** @internal */
  vanish(): void {
    const error = domError('NetworkError', 'The device has been lost.');
    if (this.#readable) this.#source?.error(error);
    if (this.#writable) this.#sink?.error(error);
    this.#readable = null;
    this.#writable = null;
    this.connected = false;
    clearTimeout(this.#idle);
  }

  get #garbled(): boolean {
    const { baudRate } = this.#model;
    return baudRate !== undefined && Math.abs(this.#baudRate / baudRate - 1) > 0.03;
  }

  get #byteNs(): number {
    return this.#model.baudRate ? 10e9 / this.#baudRate : (this.#model.byteNs ?? NATIVE_BYTE_NS);
  }

  #pump(): void {
    const cable = this.#cable;
    cable.bench.sync();
    while (this.connected && !cable.frozen && this.#backlog.length > 0) {
      const chunk = this.#backlog.shift()!;
      const byteNs = this.#byteNs;
      const arrive = (): boolean => {
        cable.bench.advance(byteNs);
        return this.connected && cable.carries(1) && !(this.#losing > 0 && this.#losing--);
      };
      // At the wrong rate a UART sees framing errors, not commands.
      if (!this.#garbled) this.#model.receive(chunk, arrive);
    }
    this.#deliver();
  }

  #deliver(hostWaits = false): void {
    const { output, vendorId, streams } = this.#model;
    const { bench } = this.#cable;
    if (this.#delivering || output.length === 0 || !this.connected || this.#cable.holdsReplies()) return;
    if (!this.#baudRate) return void (output.length = this.#readyAt.length = 0);
    let count = Infinity;
    if (streams) count = this.#countDue(hostWaits);
    else bench.advance(vendorId === FTDI ? REPLY_NS.ftdi : REPLY_NS.other);
    if (count === 0) return;
    this.#delivering = true;
    bench.roundTrips++;
    if (this.#model.baudRate) bench.advance(Math.min(count, output.length) * this.#byteNs);
    bench.whenDone(() => {
      this.#delivering = false;
      this.#readyAt.splice(0, count);
      const bytes = Uint8Array.from(output.splice(0, count), (byte) => (this.#garbled ? byte | 0xf0 : byte));
      // Reads come in arbitrary pieces.
      const cut = bytes.length >> 1;
      for (const piece of [bytes.subarray(0, cut), bytes.subarray(cut)]) if (piece.length > 0) this.inject(piece);
      this.#deliver();
    });
  }

  /** The latency timer runs while the host sends more. If the host falls silent instead, it pays for the rest. */
  #countDue(hostWaits: boolean): number {
    const { bench } = this.#cable;
    const readyAt = this.#readyAt;
    while (readyAt.length < this.#model.output.length) readyAt.push(bench.modelledNs);
    const dueAt = readyAt[0] + REPLY_NS.ftdi;
    clearTimeout(this.#idle);
    if (hostWaits) bench.advance(Math.max(0, dueAt - bench.modelledNs));
    if (hostWaits || bench.modelledNs >= dueAt) return readyAt.filter((ns) => ns <= dueAt).length;
    this.#idle = setTimeout(() => this.#deliver(true));
    return 0;
  }
}
