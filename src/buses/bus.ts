import type { Runs } from './runs.js';

export const BUSES = ['i2c', 'spi4', 'spi3', '8080', '6800'] as const;

/** How the bridge talks to the module. */
export type Bus = (typeof BUSES)[number];

/**
 * Microseconds that a link takes for one write: runs of the `header` lengths, which alternate between command and
 * data, and then `payload` bytes of pixels.
 */
export type Cost = ((header: readonly number[], payload: number) => number) & {
  /** The time for these exact bytes. A link that compresses has this, since lengths alone give it only an estimate. */
  measure?(runs: Runs): number;
  /** The estimate's error, as a fraction. Separate rectangles must save more than this to be preferred to their bounding box. */
  leastGain?: number;
};

/** The cost on a bus where each run stands alone. */
export function costByRun(run: (length: number) => number): Cost {
  return (header, payload) => {
    let total = payload ? run(payload) : 0;
    for (const length of header) total += run(length);
    return total;
  };
}
