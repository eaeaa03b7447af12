import type { Chip } from './chip.js';
import { ssd1331, ssd1351 } from './color.js';
import { ssd1325, ssd1326, ssd1327, ssd1362 } from './grey.js';
import { ch1115, ch1116, sh1106, sh1107, sh1108, sh1122 } from './sh110x.js';
import { ssd1305, ssd1306, ssd1309, ssd1312, ssd1315 } from './ssd1306.js';
import { ssd1316, ssd1317, ssd1318, ssd1320 } from './ssd1316.js';
import { ssd1322, ssd1363 } from './ssd1322.js';

const chips = {
  ssd1305,
  ssd1306,
  ssd1309,
  ssd1312,
  ssd1315,
  ssd1316,
  ssd1317,
  ssd1318,
  sh1106,
  sh1107,
  sh1108,
  ch1115,
  ch1116,
  sh1122,
  ssd1320,
  ssd1322,
  ssd1325,
  ssd1326,
  ssd1327,
  ssd1362,
  ssd1363,
  ssd1331,
  ssd1351,
};

/** A controller chip. */
export type ChipId = keyof typeof chips;

export const CHIPS = chips as Record<ChipId, unknown> as Record<ChipId, Chip>;
