// The WebUSB bridges through the JavaScript of npm `usb` 3. Release 2 runs whole on the mocked Linux devices.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { openDisplay, watchDisplay } from '../../dist/lib/driver.js';
import { expectDraws, expectShows } from '../support/draws.js';
import { eventually } from '../support/eventually.js';
import { loadUsb3 } from '../support/npm-mocks.js';
import { simulate } from '../support/rig.js';

const panel = 'ssd1306-128x64';
const system = {};
const { WebUSB } = loadUsb3(system);

function plugIn(options) {
  system.sim = simulate(options);
  return { sim: system.sim, usb: new WebUSB({ allowAllDevices: true }) };
}

for (const bridge of ['ft232h', 'ch341a', 'ch347']) {
  for (const bus of ['i2c', 'spi4']) {
    it(`draws through a ${bridge} on ${bus}, and can open it again after closing`, async () => {
      const { sim, usb } = plugIn({ bridge, bus });
      for (const seed of [1, 2]) {
        const [device] = await usb.getDevices();
        const display = await openDisplay({ panel, bridge, bus, device });
        await expectDraws(display, sim.panel, seed).finally(() => display.close());
        if (seed === 1) assert.deepEqual(sim.misuse, []);
      }
    });
  }

  it(`finds a ${bridge} again after a replug`, async (t) => {
    const { sim, usb } = plugIn({ bridge });
    const display = await openDisplay({ panel, bridge, device: (await usb.getDevices())[0], navigator: { usb } });
    t.after(() => display.close());
    const picture = await expectDraws(display, sim.panel);
    sim.unplug();
    await eventually(() => assert.equal(display.error?.code, 'unplugged'));
    await assert.rejects(display.refresh(), { code: 'unplugged' });
    sim.plug();
    await expectShows(sim.panel, picture);
  });
}

it('shares one bridge between displays that each listed it', async (t) => {
  const { sim, usb } = plugIn({});
  const second = sim.addPanel({ panel, address: 0x3d });
  const displays = [0x3c, 0x3d].map((address) =>
    watchDisplay({ panel, bridge: 'ft232h', address, navigator: { usb } }),
  );
  t.after(() => Promise.all(displays.map((display) => display.close())));
  await eventually(() =>
    assert.deepEqual(
      displays.map(({ state }) => state),
      ['connected', 'connected'],
    ),
  );
  await Promise.all([expectDraws(displays[0], sim.panel, 1), expectDraws(displays[1], second, 2)]);
});

it('waits for a reply that comes after the package has timed out', async (t) => {
  const { sim, usb } = plugIn({ bridge: 'ch341a' });
  const display = await openDisplay({ panel, bridge: 'ch341a', device: (await usb.getDevices())[0] });
  t.after(() => display.close());
  sim.faults.delayReply(1100);
  await expectDraws(display, sim.panel);
});

it('speaks of Node where there is no device', () => {
  assert.throws(() => watchDisplay({ panel, bridge: 'ft232h' }), { message: /^Node has no WebUSB/, remedy: /npm usb/ });
  assert.throws(() => watchDisplay({ panel, bridge: 'firmata' }), { remedy: /fromSerialPort/ });
});
