// The boards that run a program or a sketch, on their twins.
import { describeWiring, watchDisplay } from '../../dist/lib/driver.js';
import { virtually } from '../support/clock.js';
import { expect, expectError, expectGlass, expectNoMisuse } from '../support/expect.js';
import { litPixels, noisePicture } from '../support/pictures.js';
import { open, openOn, simulate, watchOn } from '../support/rig.js';

const PANEL = 'ssd1306-128x64';
const noise = (seed) => noisePicture(PANEL, { width: 128, height: 64 }, seed);

async function expectExact(sim, options) {
  const display = await openOn(sim, options);
  await display.draw(noise(1));
  expectGlass(sim.panel, noise(1));
  expectNoMisuse(sim);
  return display;
}

describe('a board that is not named in the options', () => {
  for (const board of [
    { bridge: 'micropython', usbId: '1b4f:0026' },
    { bridge: 'micropython', board: 'pico', uart: 'cp2102' },
    { bridge: 'micropython', board: 'esp32-c3', uart: 'ch340' },
    { bridge: 'micropython', board: 'esp32-s2' },
    { bridge: 'micropython', board: 'esp32-s3', usbId: '303a:1001' },
    { bridge: 'micropython', board: 'esp32-s3', uart: 'ch340' },
    { bridge: 'micropython', board: 'esp8266' },
    { bridge: 'circuitpython', board: 'other' },
  ]) {
    for (const bus of ['i2c', 'spi4'])
      it(
        `gets its own ${bus} pins: ${JSON.stringify(board)}`,
        virtually(() => expectExact(simulate({ ...board, bus }), { bridge: board.bridge, bus })),
      );
  }

  it(
    'drives its built-in panel',
    virtually(() => expectExact(simulate({ bridge: 'circuitpython', board: 'built-in' }), { bridge: 'circuitpython' })),
  );

  it(
    "may use a pin that clashes only with the USB id's guess",
    virtually(() => {
      const options = { bridge: 'micropython', bus: 'spi4', pins: { dc: 27 } };
      return expectExact(simulate({ ...options, usbId: '1b4f:0026' }), options);
    }),
  );

  it(
    'keeps the default pins that worked on an ESP32-S3 beside pins of its own',
    virtually(() => {
      const options = { bridge: 'micropython', bus: 'spi4', pins: { cs: 10, dc: 9, reset: 8 } };
      return expectExact(
        simulate({ ...options, board: 'esp32-s3', pins: { ...options.pins, sck: 14, mosi: 13 } }),
        options,
      );
    }),
  );
});

describe('a Python board', () => {
  for (const bridge of ['micropython', 'circuitpython']) {
    it(
      `finds the panel after a try on other pins, in ${bridge}`,
      virtually(async () => {
        const pins = { sda: 0, scl: 1 };
        const sim = simulate({ bridge, pins });
        await expectError(() => openOn(sim, { bridge }), 'no-answer', 'SDA should be on GP');
        await expectExact(sim, { bridge, pins });
      }),
    );

    it(
      `skips stray output, in ${bridge}`,
      virtually(async () => {
        const sim = simulate({ bridge });
        sim.faults.chatter();
        expect((await expectExact(sim, { bridge })).stats.reconnects).to.equal(0);
      }),
    );

    it(
      `names a program that catches Ctrl-C, in ${bridge}`,
      virtually(async () => {
        const sim = simulate({ bridge });
        sim.faults.catchInterrupts();
        await expectError(() => openOn(sim, { bridge }), 'wrong-device', 'bare "except:"');
      }),
    );

    it(
      `says that it runs ${bridge} when it is taken for the other`,
      virtually(() =>
        expectError(
          () => openOn(simulate({ bridge }), { bridge: bridge === 'micropython' ? 'circuitpython' : 'micropython' }),
          'wrong-device',
          `Set bridge to ${bridge}`,
        ),
      ),
    );

    it(
      `runs no pixels at its prompt, in ${bridge}`,
      virtually(async (clock) => {
        const { sim, display } = await open({ bridge });
        sim.rig.model.state = 'friendly';
        await display.draw(noise(1)).catch(() => {});
        await clock.sleep(5000);
        expectGlass(sim.panel, noise(1));
        expectNoMisuse(sim);
      }),
    );
  }

  it(
    "takes CircuitPython's pins by name, and lists them for a wrong one",
    virtually(async () => {
      const options = { bridge: 'circuitpython', bus: 'spi4' };
      const sim = simulate({ ...options, board: 'other', pins: { dc: 'D12' } });
      await expectError(() => openOn(sim, { ...options, pins: 'dc=D99' }), 'bad-option', 'D11, D12');
      await expectExact(sim, { ...options, pins: 'dc=board.d12' });
      await expectError(() => describeWiring({ ...options, panel: PANEL, pins: { dc: 'x);import os' } }), 'bad-option');
      await expectError(() => open({ bridge: 'circuitpython', ignoreAck: true }), 'bad-option', 'ignoreAck');
      await expectError(() => open({ bridge: 'circuitpython', firmware: '7.3.3' }), 'wrong-device', 'release 8');
    }),
  );
});

describe('an Arduino', () => {
  const bridge = 'firmata';

  it(
    'works with no restart, as a Leonardo',
    virtually(() => expectExact(simulate({ bridge, board: 'leonardo' }), { bridge })),
  );

  it(
    'holds RES low until pins names it',
    virtually(async () => {
      const sim = simulate({ bridge, pins: { reset: 'D9' } });
      await expectError(() => openOn(sim, { bridge }), 'no-answer', 'pins.reset');
      await expectError(() => openOn(sim, { bridge, pins: 'reset=D40' }), 'bad-option', 'D40');
      await expectExact(sim, { bridge, pins: 'reset=9' });
    }),
  );

  it(
    'names a stuck bus, and a board with no sketch',
    virtually(async () => {
      const sim = simulate({ bridge });
      sim.faults.stickSda();
      await expectError(() => openOn(sim, { bridge }), 'bus-stuck');
      await expectError(
        () => openOn(simulate({ bridge: 'micropython' }), { bridge }),
        'wrong-device',
        'StandardFirmata',
      );
    }),
  );
});

describe('two boards of one kind', () => {
  function twoBoards(bridge) {
    const first = simulate({ bridge, serialNumber: 'e66100aa' });
    return [first, simulate({ bridge, serialNumber: 'e66100bb', navigator: first.navigator })];
  }

  const REPLUGS = {
    'in the other order': async ([a, b], clock) => {
      for (const step of [() => a.unplug(), () => b.unplug(), () => b.plug(), () => a.plug()])
        (step(), await clock.sleep(3000));
    },
    'both at once': ([a, b]) => {
      for (const sim of [a, b]) sim.unplug();
      a.navigator.sockets.reverse();
      for (const sim of [b, a]) sim.plug();
    },
    'one at a time': async (sims, clock) => {
      for (const sim of sims) for (const step of ['unplug', 'plug']) (sim[step](), await clock.sleep(6000));
    },
  };
  const WAYS = {
    'chosen by the user': (sim, bridge) =>
      watchDisplay({ panel: PANEL, bridge, device: sim.device, navigator: sim.navigator }),
    'chosen, with a usbId': (sim, bridge) => watchOn(sim, { bridge, device: sim.device }),
    'named by serialNumber': (sim, bridge, i) =>
      watchDisplay({ panel: PANEL, bridge, serialNumber: ['E66100AA', 'e6:61:00:bb'][i], navigator: sim.navigator }),
  };
  for (const [way, watch] of Object.entries(WAYS)) {
    for (const bridge of ['micropython', 'circuitpython']) {
      it(
        `keep their own pictures through any replug, ${way}, in ${bridge}`,
        virtually(async (clock) => {
          const sims = twoBoards(bridge);
          await Promise.all(sims.map((sim, i) => watch(sim, bridge, i).draw(noise(i))));
          for (const name of [...Object.keys(REPLUGS), ...Object.keys(REPLUGS).reverse()]) {
            await REPLUGS[name](sims, clock);
            await clock.sleep(15_000);
            sims.forEach((sim, i) => expectGlass(sim.panel, noise(i), name));
          }
        }),
      );
    }
  }

  it(
    'never lend a panel to a display whose own board is away, and are asked only once',
    virtually(async (clock) => {
      const [a, b] = twoBoards('micropython');
      const display = watchOn(a, { bridge: 'micropython', device: a.device });
      await display.draw(noise(1));
      for (const sim of [a, b]) sim.unplug();
      b.plug();
      await clock.sleep(10_000);
      const { transfers } = b.stats;
      await clock.sleep(60_000);
      expect([litPixels(b.panel.picture()), b.stats.transfers, display.error.code]).to.deep.equal([
        0,
        transfers,
        'wrong-device',
      ]);
    }),
  );

  it(
    'are not opened if the user has neither chosen nor named one',
    virtually(async (clock) => {
      const [a, b] = twoBoards('micropython');
      await WAYS['chosen by the user'](a, 'micropython').draw(noise(1));
      for (const name of ['one at a time', 'in the other order']) await REPLUGS[name]([a, b], clock);
      await clock.sleep(20_000);
      expect(b.stats.transfers).to.equal(0);
    }),
  );

  it(
    'let a lone board be replaced by a new one',
    virtually(async (clock) => {
      const old = simulate({ bridge: 'micropython' });
      await watchOn(old, { bridge: 'micropython' }).draw(noise(1));
      old.unplug();
      const fresh = simulate({ bridge: 'micropython', navigator: old.navigator });
      await clock.sleep(10_000);
      expectGlass(fresh.panel, noise(1));
    }),
  );
});
