import type { Bench } from '../bench.js';

export const domError = (name: string, message: string): DOMException => new DOMException(message, name);

/** What any simulated bridge can do. */
export interface BridgeModel {
  readonly vendorId: number;
  readonly productId: number;
  /** Returns to the power-on state. */
  restart(): void;
  /** Gets stuck in the middle of a command, as after a page reload. */
  interrupt(): void;
  /** Refuses every command until it restarts. */
  wedge?(): void;
}

/** The faults that outlast one connection. */
export class Cable {
  readonly bench: Bench;
  frozen = false;
  heldElsewhere = false;
  refusals = 0;
  /** The next reply is this late. */
  delayMs = 0;
  /** Replies are being held back. */
  delaying = false;
  /** Bytes from the host until the plug is pulled. */
  bytesUntilUnplug = Infinity;
  blow = (): void => {};
  /** Restarts the transfers that a fault has held up. */
  resume = (): void => {};

  constructor(bench: Bench) {
    this.bench = bench;
  }

  /** Counts bytes from the host, and says whether they still arrive. */
  carries(count: number): boolean {
    this.bytesUntilUnplug -= count;
    if (this.bytesUntilUnplug >= 0) return true;
    this.bytesUntilUnplug = Infinity;
    this.blow();
    return false;
  }

  /** Whether replies must wait. */
  holdsReplies(): boolean {
    if (this.delayMs && !this.delaying) {
      this.delaying = true;
      setTimeout(() => {
        this.delaying = false;
        this.resume();
      }, this.delayMs);
      this.delayMs = 0;
    }
    return this.delaying || this.frozen;
  }
}
