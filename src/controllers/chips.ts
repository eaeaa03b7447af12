import type { Chip } from './chip.js';
import { ssd1331, ssd1351 } from './color.js';
import { ssd1322, ssd1327 } from './grey.js';
import { sh1106, sh1107 } from './sh110x.js';
import { ssd1305, ssd1306, ssd1309, ssd1312, ssd1315 } from './ssd1306.js';

const chips = {
  ssd1305,
  ssd1306,
  ssd1309,
  ssd1312,
  ssd1315,
  sh1106,
  sh1107,
  ssd1322,
  ssd1327,
  ssd1331,
  ssd1351,
};

/** A controller chip. */
export type ChipId = keyof typeof chips;

export const CHIPS = chips as Record<ChipId, unknown> as Record<ChipId, Chip>;
