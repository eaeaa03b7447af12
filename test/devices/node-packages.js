// npm `usb` 2 and `serialport`, with their native parts, on the mocked Linux devices. Start it with run.sh.
// Release 3 of `usb` makes its system calls directly, where umockdev cannot stand in for the kernel.
import assert from 'node:assert/strict';
import { SerialPort } from 'serialport';
import { WebUSB } from 'usb2';
import { watchDisplay } from '../../dist/lib/driver.js';
import { fromSerialPort } from '../../dist/lib/node.js';
import { expectShows } from '../support/draws.js';
import { eventually } from '../support/eventually.js';
import { noisePicture } from '../support/pictures.js';
import { label, simulate } from '../support/rig.js';
import { printTotal } from '../support/total.js';
import { plug, unplug } from './socket.js';

const panel = 'ssd1306-128x64';
const count = { passed: 0, failed: 0 };

async function test(name, link, connection, expectIdle = () => {}) {
  const sim = simulate(link);
  await plug(sim);
  const display = watchDisplay({ panel, ...link, ...connection() });
  const reaches = (state) => eventually(() => assert.equal(display.state, state, display.error?.message));
  try {
    await reaches('connected');
    const picture = noisePicture(panel, display, 1);
    await display.draw(picture);
    await expectShows(sim.panel, picture);
    assert.deepEqual(sim.misuse, []);
    await eventually(expectIdle);
    unplug(sim);
    await reaches('reconnecting');
    await plug(sim);
    await expectShows(sim.panel, picture);
    count.passed++;
    console.log(`✔ ${name} draws through ${label(link)}, and returns after a replug`);
  } catch (error) {
    count.failed++;
    console.log(`✖ ${name}, ${label(link)}\n${error.stack}\n${display.diagnostics()}`);
  } finally {
    await display.close();
    unplug(sim);
  }
}

for (const link of [{ bridge: 'ft232h' }, { bridge: 'ft232h', bus: 'spi4' }, { bridge: 'ch341a' }])
  await test('usb 2', link, () => ({ navigator: { usb: new WebUSB({ allowAllDevices: true }) } }));
const port = new SerialPort({ path: '/dev/ttyUSB0', baudRate: 115_200, autoOpen: false });
// `serialport` sees a hangup only while it waits for input. At any other time it reads nothing, again and again.
const expectWaitingForInput = () => assert.equal(port.port.poller.listenerCount('readable'), 1);
await test('serialport', { bridge: 'micropython' }, () => ({ device: fromSerialPort(port) }), expectWaitingForInput);
printTotal(count);
