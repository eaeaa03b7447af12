/** Something that a datasheet or a bridge's protocol forbids. */
export interface Misuse {
  rule: string;
  /** About the first time it happened. */
  message: string;
  count: number;
}

export interface SimulatorStats {
  /** Bytes that panels received, with I2C addresses and control bytes. */
  busBytes: number;
  /** USB transfers or serial writes from the host. */
  transfers: number;
  /** Times that the host sent something and got a reply. */
  roundTrips: number;
  /** Modelled time on the cable and the bus. The driver's own waits are not part of it. */
  busTimeMs: number;
}

/** What every part of one simulation shares: the clock, the counters and the report. */
export class Bench {
  misuse: Misuse[] = [];
  busBytes = 0;
  transfers = 0;
  roundTrips = 0;
  /** For timing checks, with every uncertain duration at its shortest. */
  ns = 0;
  /** For costs, with every uncertain duration at its longest. */
  modelledNs = 0;
  readonly #realTime: boolean;
  #wall = performance.now();
  #paidNs = 0;
  #busyUntil = 0;

  constructor(realTime: boolean) {
    this.#realTime = realTime;
  }

  advance(ns: number, costNs = ns): void {
    this.ns += ns;
    this.modelledNs += costNs;
  }

  /** Adds the time that the host has let pass. */
  sync(): void {
    const now = performance.now();
    this.ns += Math.max(0, now - this.#wall) * 1e6;
    this.#wall = now;
  }

  /** Runs `action` once the modelled work so far would have ended, which is at once unless time is real. */
  whenDone(action: () => void): void {
    const now = performance.now();
    this.#busyUntil = Math.max(this.#busyUntil, now - 1) + (this.modelledNs - this.#paidNs) / 1e6;
    this.#paidNs = this.modelledNs;
    if (this.#realTime && this.#busyUntil - now > 2) setTimeout(action, this.#busyUntil - now);
    else queueMicrotask(action);
  }

  report(rule: string, message: string): void {
    const known = this.misuse.find((entry) => entry.rule === rule);
    if (known) known.count++;
    else this.misuse.push({ rule, message, count: 1 });
  }

  /** Reports an interval since `from` that is shorter than `leastNs`. */
  atLeast(from: number, leastNs: number, rule: string, what: string): void {
    const ns = this.ns - from;
    if (ns < leastNs - 1)
      this.report(rule, `${what} was ${Math.round(ns)} ns, and must be ${Math.round(leastNs)} ns or more.`);
  }
}

export const hex = (byte: number): string => byte.toString(16).toUpperCase().padStart(2, '0');

/** Seeded bytes, so that a failure can be replayed. */
export function noise(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 8) & 0xff;
  };
}
