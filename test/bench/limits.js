// The most whole frames a second that each link could carry, if nothing but its slowest wire took time.
import { describeWiring } from '../../dist/lib/driver.js';

/** Clocks for a byte. I2C has an ACK, and 3-wire SPI a D/C bit. */
const CLOCKS = { i2c: 9, spi4: 8, spi3: 9, 8080: 1, 6800: 1 };

/** Bytes of pixels a second on a serial line, whose bytes take ten bits. Firmata sends each as two. */
const LINES = { spidriver: 46_080, i2cdriver: 100_000, sc18im704: 46_080, firmata: 2880 };
const UART = 11_520;
/** MicroPython's quickest read takes 7.5 µs a byte on a Pico. */
const MICROPYTHON_READ = 1e6 / 7.5;

export function limitOf({ bridge, bus, panel, uart }, frameBytes) {
  const onBus = describeWiring({ bridge, bus, panel }).clockHz / CLOCKS[bus];
  const onLine = LINES[bridge] ?? (uart ? UART : bridge === 'micropython' ? MICROPYTHON_READ : Infinity);
  return { limit: Math.min(onBus, onLine) / frameBytes, by: onBus <= onLine ? 'bus' : 'line' };
}
