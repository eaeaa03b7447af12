// How each module's glass is wired, worked out from the remap and offset that its vendor, u8g2 or luma.oled sends.
import type { ComLayout } from './chip.js';

export interface ModuleSpec {
  /** The SEG line of the first pixel along the segments, and the step to the next. */
  segment: [first: number, step: 1 | -1];
  /** The same for logical COM lines. */
  com: [first: number, step: 1 | -1];
  /** x runs along the COM lines. */
  turned?: boolean;
  comLayout?: ComLayout;
  /** Odd and even segments are wired the other way round. */
  pairsSwapped?: boolean;
  /** Each pixel is on two neighbouring segments. `segment` gives the first of each pair. */
  doubled?: boolean;
  buses: string;
  spiHz?: number;
  parallelNs?: number;
  pump?: boolean;
  /** It has no reference resistor. */
  needsReference?: boolean;
  /** The chip's GPIO pin switches the board's converter on. */
  needsGpio?: boolean;
  /** Its datasheet gives set-up and hold times for D/C and CS. */
  slowControls?: boolean;
}

const ALL = 'i2c spi4 spi3 8080 6800';
const NO_I2C = 'spi4 spi3 8080 6800';

const ssd1306 = (segment: number, com: number, more: Partial<ModuleSpec> = {}): ModuleSpec => ({
  segment: [segment, -1],
  com: [com, -1],
  buses: ALL,
  spiHz: 10e6,
  pump: true,
  ...more,
});

// prettier-ignore
export const MODULES: Record<string, ModuleSpec> = {
  'ssd1312-96x16': { segment: [127, -1], com: [24, 1], buses: 'i2c', pump: true },
  'ssd1312-64x128': { segment: [0, 1], com: [63, -1], turned: true, buses: 'i2c spi4', spiHz: 4e6, slowControls: true },
  'ssd1309-128x64': { segment: [127, -1], com: [63, -1], buses: 'i2c spi4 8080 6800', spiHz: 4e6, slowControls: true },
  'ssd1315-72x40': ssd1306(99, 39, { buses: 'i2c spi4', spiHz: 3.34e6, needsReference: true }),
  'ssd1351-128x128': { segment: [0, 1], com: [127, -1], buses: NO_I2C, spiHz: 4.55e6 },
  'ssd1306-128x64': ssd1306(127, 63),
  'ssd1306-128x32': ssd1306(127, 31, { comLayout: 'sequential' }),
  'ssd1306-96x16': ssd1306(127, 15, { comLayout: 'sequential' }),
  'ssd1306-72x40': ssd1306(99, 39, { needsReference: true }),
  'ssd1306-64x48': ssd1306(95, 47),
  'ssd1306-64x32': ssd1306(95, 31),
  'ssd1305-128x32': { segment: [127, -1], com: [31, -1], buses: 'i2c spi4 8080 6800', spiHz: 4e6 },
  'ssd1312-128x64': { segment: [127, -1], com: [0, 1], buses: ALL, spiHz: 4e6, pump: true },
  'ssd1312-128x32': { segment: [127, -1], com: [16, 1], buses: ALL, spiHz: 4e6, pump: true },
  'ssd1315-128x64': ssd1306(127, 63),
  'sh1106-128x64': ssd1306(129, 63, { spiHz: 4e6 }),
  'sh1107-64x128': { segment: [0, 1], com: [32, 1], turned: true, buses: ALL, spiHz: 4e6 },
  'sh1107-128x128': { segment: [0, 1], com: [0, 1], turned: true, buses: ALL, spiHz: 4e6 },
  'ssd1322-256x64': { segment: [112, 1], com: [63, -1], comLayout: 'sequential', buses: NO_I2C, spiHz: 10e6 },
  'ssd1327-128x128': { segment: [127, -1], com: [127, -1], buses: ALL, spiHz: 6.25e6 },
  'ssd1331-96x64': { segment: [95, -1], com: [63, -1], buses: 'spi4 8080 6800', spiHz: 6.67e6, parallelNs: 130 },
  'ssd1351-128x96': { segment: [0, 1], com: [95, -1], buses: NO_I2C, spiHz: 4.55e6 },
  'ssd1305-128x64': { segment: [129, -1], com: [63, -1], buses: 'i2c spi4 8080 6800', spiHz: 4e6 },
  'ssd1316-128x32': { segment: [127, -1], com: [0, 1], buses: ALL, spiHz: 10e6, pump: true },
  'ssd1317-96x96': { segment: [16, 1], com: [95, -1], buses: ALL, spiHz: 8e6, pump: true },
  'ssd1318-128x96': { segment: [127, -1], com: [0, 1], buses: ALL, spiHz: 8e6, pump: true },
  'ch1115-128x64': { segment: [0, 1], com: [0, 1], buses: ALL, spiHz: 8e6, pump: true },
  'ch1116-128x64': ssd1306(129, 63, { spiHz: 4e6 }),
  'sh1106-72x40': ssd1306(101, 51, { spiHz: 4e6 }),
  'sh1107-80x128': { segment: [0, 1], com: [24, 1], turned: true, buses: ALL, spiHz: 4e6 },
  'sh1108-128x160': { segment: [0, 1], com: [16, 1], turned: true, buses: ALL, spiHz: 4e6 },
  'sh1122-256x64': { segment: [0, 1], com: [0, 1], buses: ALL, spiHz: 4e6, pump: true },
  'ssd1320-160x32': { segment: [0, 1], com: [145, -1], buses: ALL, spiHz: 10e6 },
  'ssd1322-256x64-zjy': { segment: [383, -1], com: [63, -1], comLayout: 'sequential', buses: NO_I2C, spiHz: 10e6 },
  'ssd1325-128x64': { segment: [0, 1], com: [59, -1], buses: 'spi4 8080 6800', spiHz: 4e6 },
  'ssd1326-256x32': { segment: [0, 1], com: [31, -1], buses: ALL, spiHz: 4e6 },
  'ssd1327-96x96': { segment: [111, -1], com: [127, -1], buses: ALL, spiHz: 6.25e6 },
  'ssd1327-128x96': { segment: [127, -1], com: [127, -1], buses: ALL, spiHz: 6.25e6 },
  'ssd1362-256x64': { segment: [255, -1], com: [0, 1], buses: ALL, spiHz: 10e6 },
  'ssd1363-256x128': { segment: [287, -1], com: [159, -1], buses: ALL, spiHz: 10e6 },
  'sh1107-128x128-line96': { segment: [0, 1], com: [96, 1], turned: true, buses: ALL, spiHz: 4e6 },
  'ssd1320-160x32-flex': { segment: [0, 1], com: [95, -1], buses: 'spi3', spiHz: 10e6 },
  'ssd1320-160x80': { segment: [0, 1], com: [119, -1], pairsSwapped: true, buses: ALL, spiHz: 10e6 },
  'ssd1322-128x64': { segment: [367, -1], com: [63, -1], doubled: true, comLayout: 'sequential', buses: NO_I2C, spiHz: 10e6 },
  'ssd1327-128x128-zjy': { segment: [127, -1], com: [127, -1], buses: ALL, spiHz: 6.25e6, needsGpio: true },
  'ssd1362-256x64-iref': { segment: [255, -1], com: [0, 1], buses: ALL, spiHz: 10e6, needsReference: true },
  // Glass that the driver has no preset for.
  'ssd1306-64x32-noname': ssd1306(95, 47),
  'ssd1306-96x40': ssd1306(127, 39, { comLayout: 'sequential' }),
  'ssd1316-96x32': { segment: [127, -1], com: [0, 1], buses: ALL, spiHz: 10e6, pump: true },
  'ssd1316-128x39': { segment: [127, -1], com: [0, 1], buses: ALL, spiHz: 10e6, pump: true },
  'sh1107-96x96': { segment: [127, -1], com: [127, -1], turned: true, buses: ALL, spiHz: 4e6 },
  'sh1108-160x160': { segment: [0, 1], com: [0, 1], turned: true, buses: ALL, spiHz: 4e6 },
  'ssd1320-128x72': { segment: [32, 1], com: [115, -1], pairsSwapped: true, buses: ALL, spiHz: 10e6 },
  'ssd1320-160x132': { segment: [0, 1], com: [145, -1], buses: ALL, spiHz: 10e6 },
  'ssd1362-256x64-oel': { segment: [255, -1], com: [0, 1], pairsSwapped: true, buses: ALL, spiHz: 10e6 },
};
