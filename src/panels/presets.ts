import { allBuses, I2C_HZ, PARALLEL } from '../controllers/chip.js';
import type { ChipId } from '../controllers/chips.js';
import { keys, matchId } from '../text.js';
import { withDefaults } from './defaults.js';
import type { Panel } from './panel.js';

function preset(chip: ChipId, width: number, height: number, fields: Partial<Panel> = {}): Readonly<Panel> {
  const freeze = <T>(value: T): T => {
    if (typeof value === 'object' && value) Object.values(Object.freeze(value)).forEach(freeze);
    return value;
  };
  return freeze(withDefaults({ chip, width, height, ...fields }));
}

/** The built-in modules, by id. */
export const panels = Object.freeze({
  // The first five follow their vendors' datasheets, with the errata in docs/evidence.md.
  'ssd1312-96x16': preset('ssd1312', 96, 16, {
    columnOffset: 0,
    rowOffset: 0x28,
    buses: { i2c: I2C_HZ },
    init: { contrast: [0x2f], clock: [0x80], precharge: [0x22], vcomh: [0x20], chargePump: [0x12] },
    pitch: [0.18, 0.2],
    pixel: [0.16, 0.18],
  }),
  'ssd1312-64x128': preset('ssd1312', 64, 128, {
    // The vendor uses the chip's portrait mode, for which no partial write is attested.
    transposed: true,
    segmentRemap: false,
    comReverse: true,
    supplies: ['external'],
    buses: { i2c: I2C_HZ, spi4: 4_000_000 },
    init: { reference: [0x40], contrast: [0x38], precharge: [0x42], clock: [0x90], vcomh: [0x30] },
    pitch: [0.23, 0.22],
    pixel: [0.21, 0.2],
  }),
  'ssd1309-128x64': preset('ssd1309', 128, 64, {
    buses: { i2c: I2C_HZ, spi4: 4_000_000, ...PARALLEL },
    init: { contrast: [0x32], clock: [0xa0], precharge: [0xf1] },
    pitch: [0.43, 0.43],
    pixel: [0.4, 0.4],
  }),
  'ssd1315-72x40': preset('ssd1315', 72, 40, {
    buses: { i2c: I2C_HZ, spi4: 3_300_000 },
    // The module has no reference resistor, so it needs the chip's own.
    init: { clock: [0xf0], chargePump: [0x95], reference: [0x30], contrast: [0xaf], precharge: [0x1f], vcomh: [0x20] },
    pitch: [0.128, 0.13],
    pixel: [0.108, 0.11],
  }),
  'ssd1351-128x128': preset('ssd1351', 128, 128, { pitch: [0.21, 0.21], pixel: [0.185, 0.194] }),

  // The rest follow u8g2, luma.oled and Adafruit's libraries. Their pitches are typical ones, for the preview.
  'ssd1306-128x64': preset('ssd1306', 128, 64),
  'ssd1306-128x32': preset('ssd1306', 128, 32, { comLayout: 'sequential', init: { contrast: [0x8f] } }),
  'ssd1306-96x16': preset('ssd1306', 96, 16, { columnOffset: 0, comLayout: 'sequential', init: { contrast: [0xaf] } }),
  'ssd1306-72x40': preset('ssd1306', 72, 40, {
    init: { reference: [0x30], contrast: [0xaf], precharge: [0x22] },
    pitch: [0.128, 0.13],
  }),
  'ssd1306-64x48': preset('ssd1306', 64, 48, { pitch: [0.21, 0.21] }),
  'ssd1306-64x32': preset('ssd1306', 64, 32),
  'ssd1305-128x32': preset('ssd1305', 128, 32, { columnOffset: 4, pitch: [0.43, 0.41] }),
  'ssd1305-128x64': preset('ssd1305', 128, 64, {
    init: { clock: [0xf0], contrast: [0x32], areaBrightness: [0x80], precharge: [0xf1], vcomh: [0x40] },
    pitch: [0.43, 0.43],
  }),
  'ssd1312-128x64': preset('ssd1312', 128, 64),
  'ssd1312-128x32': preset('ssd1312', 128, 32, {
    rows: 64,
    rowOffset: 0x30,
    init: { chargePump: [0x14], contrast: [0xcf], precharge: [0xf1], vcomh: [0x40] },
    pitch: [0.33, 0.33],
  }),
  'ssd1315-128x64': preset('ssd1315', 128, 64, { init: { reference: [0x10] } }),
  'ssd1316-128x32': preset('ssd1316', 128, 32, { buses: allBuses(10_000_000) }),
  'ssd1317-96x96': preset('ssd1317', 96, 96),
  'ssd1318-128x96': preset('ssd1318', 128, 96),
  'ch1115-128x64': preset('ch1115', 128, 64),
  'ch1116-128x64': preset('ch1116', 128, 64, { pitch: [0.23, 0.23] }),
  'sh1106-72x40': preset('sh1106', 72, 40, {
    rowOffset: 0x0c,
    init: { pumpVoltage: [3], contrast: [0x80], vcomh: [0x28] },
  }),
  'sh1106-128x64': preset('sh1106', 128, 64, { pitch: [0.23, 0.23] }),
  'sh1107-64x128': preset('sh1107', 64, 128, { rowOffset: 0x60, pitch: [0.23, 0.23] }),
  'sh1107-80x128': preset('sh1107', 80, 128, {
    rows: 80,
    rowOffset: 0x68,
    init: { clock: [0x91], contrast: [0x6f], vcomh: [0x3f], converter: [0x8a] },
  }),
  'sh1107-128x128': preset('sh1107', 128, 128, { pitch: [0.21, 0.21] }),
  // u8g2 writes this glass from column 96 and lets the columns wrap. The display offset has the same effect.
  'sh1107-128x128-line96': preset('sh1107', 128, 128, {
    name: 'sh1107-128x128-line96',
    rowOffset: 0x20,
    init: { clock: [0x50] },
    pitch: [0.21, 0.21],
  }),
  'sh1108-128x160': preset('sh1108', 128, 160, { rows: 128, columnOffset: 16 }),
  'sh1122-256x64': preset('sh1122', 256, 64),
  'ssd1320-160x32': preset('ssd1320', 160, 32, {
    rowOffset: 0x72,
    init: { chargePump: [0x01], pumpSwitch: [0x00], vcomh: [0x30] },
  }),
  // SparkFun's and Crystalfontz's flexible glass, which has no D/C pin. SparkFun draws with row 0 at the bottom.
  'ssd1320-160x32-flex': preset('ssd1320', 160, 32, {
    name: 'ssd1320-160x32-flex',
    rowOffset: 0x60,
    comReverse: false,
    flipY: true,
    buses: { spi3: 10_000_000 },
    init: { chargePump: [0x01], pumpSwitch: [0x00], vcomh: [0x30] },
  }),
  'ssd1320-160x80': preset('ssd1320', 160, 80, {
    rows: 81,
    rowOffset: 0x27,
    pairSwap: true,
    init: { contrast: [0x70], precharge: [0x72], prechargeVoltage: [0x1e] },
  }),
  // Newhaven's 2.7" module.
  'ssd1322-128x64': preset('ssd1322', 128, 64, {
    doubleSegments: true,
    segmentRemap: true,
    init: { phases: [0xf2], vcomh: [0x04] },
    pitch: [0.48, 0.48],
  }),
  'ssd1322-256x64': preset('ssd1322', 256, 64, { pitch: [0.3, 0.3] }),
  'ssd1322-256x64-zjy': preset('ssd1322', 256, 64, {
    name: 'ssd1322-256x64-zjy',
    columnOffset: 96,
    segmentRemap: true,
    init: { enhancement: [0xa2, 0x20] },
    pitch: [0.3, 0.3],
  }),
  'ssd1325-128x64': preset('ssd1325', 128, 64, {
    rowOffset: 0x4c,
    buses: { spi4: 4_000_000, ...PARALLEL },
    pitch: [0.48, 0.48],
  }),
  'ssd1326-256x32': preset('ssd1326', 256, 32),
  'ssd1327-96x96': preset('ssd1327', 96, 96, {
    rowOffset: 0x20,
    init: { contrast: [0x53], phases: [0x51], clock: [0x01], secondPrecharge: [0x01] },
  }),
  'ssd1327-128x96': preset('ssd1327', 128, 96, {
    rowOffset: 0x20,
    init: {
      contrast: [0xdf],
      phases: [0x22],
      clock: [0x50],
      prechargeVoltage: [0x10],
      vcomh: [0x05],
      secondPrecharge: [0x0a],
    },
  }),
  'ssd1327-128x128': preset('ssd1327', 128, 128, { pitch: [0.21, 0.21] }),
  // On Zhongjingyuan's board, the chip's GPIO pin turns the panel's converter on.
  'ssd1327-128x128-zjy': preset('ssd1327', 128, 128, {
    name: 'ssd1327-128x128-zjy',
    init: { gpio: [0x03], contrast: [0x53], phases: [0x51], clock: [0x01], secondPrecharge: [0x01] },
    pitch: [0.21, 0.21],
  }),
  'ssd1362-256x64': preset('ssd1362', 256, 64),
  // For modules with no reference resistor and no capacitor on VP, such as Futaba's.
  'ssd1362-256x64-iref': preset('ssd1362', 256, 64, {
    name: 'ssd1362-256x64-iref',
    init: { reference: [0x9e], prechargeCapacitor: [0x00], prechargeVoltage: [0x04], vcomh: [0x05] },
  }),
  'ssd1363-256x128': preset('ssd1363', 256, 128, { rowOffset: 0x20 }),
  'ssd1331-96x64': preset('ssd1331', 96, 64, {
    init: { masterCurrent: [0x06], contrastA: [0x91], contrastB: [0x50], contrastC: [0x7d] },
    pitch: [0.21, 0.21],
  }),
  'ssd1351-128x96': preset('ssd1351', 128, 96, { rows: 128, startLine: 0x60, pitch: [0.2, 0.2] }),
});

/** The id of a built-in module. */
export type PanelId = keyof typeof panels;

/** The preset with this chip and size, if there is one. */
export const presetFor = (chip: unknown, width: unknown, height: unknown): PanelId | undefined =>
  matchId(`${String(chip)}-${String(width)}x${String(height)}`, keys(panels));
