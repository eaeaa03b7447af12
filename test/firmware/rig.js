import { openDisplay } from '../../dist/lib/driver.js';
import { panelOnPins } from './panel.js';
import { Pico } from './pico.js';
import { sleep } from './time.js';

const SPI_PINS = { sck: 18, mosi: 19, cs: 17, dc: 20, reset: 21 };

/** A Pico that has booted, with a panel on `wired`, or on the default pins. `null` wires nothing. */
export async function bootPico(image, { panel = 'ssd1306-128x64', bus = 'i2c', wired, quirks, address } = {}) {
  const pico = new Pico(image);
  const numbers = wired ?? (bus === 'i2c' ? { sda: 4, scl: 5 } : SPI_PINS);
  const rig = panelOnPins({ panel, bus, quirks, address }, Object.keys(numbers));
  if (bus !== 'i2c') pico.attachSpi(rig.pins, numbers);
  else pico.attachI2c(wired === null ? undefined : rig.pins, numbers);
  await pico.ready;
  await sleep(image.circuitPython ? 1500 : 100);
  const open = (more) => openDisplay({ panel, bus, bridge: image.bridge, device: pico, refreshMs: 0, ...more });
  return { ...rig, pico, open };
}
