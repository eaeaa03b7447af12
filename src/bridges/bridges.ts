import type { AnyBridge } from './bridge.js';
import { ch341a } from './ch341a.js';
import { ch347 } from './ch347/index.js';
import { ft232h } from './ft232h/index.js';
import { i2cdriver } from './i2cdriver.js';
import { micropython } from './micropython/index.js';
import { sc18im704 } from './sc18im704.js';
import { spidriver } from './spidriver.js';

export const BRIDGES = { ft232h, ch341a, ch347, micropython, spidriver, i2cdriver, sc18im704 } satisfies Record<
  string,
  AnyBridge
>;

/** The id of a bridge. */
export type BridgeId = keyof typeof BRIDGES;
