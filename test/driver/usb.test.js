// Where the WebUSB bridges, and the systems under them, have ways of their own.
import { describeWiring } from '../../dist/lib/driver.js';
import { virtually } from '../support/clock.js';
import { expect, expectError, expectGlass, expectNoMisuse } from '../support/expect.js';
import { useWarnings } from '../support/glass.js';
import { noisePicture } from '../support/pictures.js';
import { open, openOn, simulate } from '../support/rig.js';

const PANEL = 'ssd1306-128x64';
const noise = (seed) => noisePicture(PANEL, { width: 128, height: 64 }, seed);

async function expectExact(options, sim = simulate(options)) {
  const display = await openOn(sim, options);
  await display.draw(noise(1));
  expectGlass(sim.panel, noise(1));
  expectNoMisuse(sim);
  return display;
}

/** Changes each reply to a CH347 command. */
function alter({ device }, command, change) {
  const read = device.transferIn.bind(device);
  device.transferIn = async (...args) => {
    const result = await read(...args);
    if (result.data.byteLength > 3 && result.data.getUint8(0) === command) change(new Uint8Array(result.data.buffer));
    return result;
  };
}

describe('an FTDI chip', () => {
  const warnings = useWarnings();

  it(
    'opens and closes one channel at any moment of the other',
    virtually(async () => {
      for (let turns = 0; turns < 400; turns += 13) {
        const link = { bridge: 'ft2232h', bus: 'spi4' };
        const sim = simulate(link);
        sim.addPanel({ panel: PANEL, channel: 'B' });
        const second = async () => {
          for (let turn = 0; turn < turns; turn++) await undefined;
          return openOn(sim, { ...link, channel: 'B' });
        };
        const displays = await Promise.all([openOn(sim, link), second()]);
        expect(displays.map(({ state }) => state)).to.deep.equal(['connected', 'connected']);
      }
    }),
  );

  for (const pins of [{ cs: null }, { reset: null }]) {
    it(
      `survives the stray clock edge of a reopen with ${JSON.stringify(pins)}, and no warning`,
      virtually(async () => {
        const options = { bus: 'spi4', pins };
        const sim = simulate(options);
        await (await expectExact(options, sim)).close();
        await (await openOn(sim, options)).draw(noise(2));
        expectGlass(sim.panel, noise(2));
        expect(warnings).to.deep.equal([]);
      }),
    );
  }

  it(
    'warns of a panel with neither CS nor RES, which that edge puts out of step',
    virtually(async () => {
      const options = { bus: 'spi4', pins: { cs: null, reset: null } };
      const sim = simulate(options);
      const display = await expectExact(options, sim);
      expect(warnings).to.have.length(1);
      expect(display.diagnostics()).to.contain('Wire CS or RES');
      await display.close();
      await (await openOn(sim, options)).draw(noise(2));
      expect(sim.panel.picture().data).to.not.deep.equal(noise(2).data);
    }),
  );
});

describe('a CH347', () => {
  for (const [bridge, pins] of [
    ['ch347f', { cs: 'GPIO2' }],
    ['ch347f', { cs: 'GPIO5', dc: 'GPIO0', reset: 'GPIO2' }],
    ['ch347f', { cs: 'CS1', dc: 'GPIO2' }],
    ['ch347f', { cs: 'GPIO3', reset: 'CS0' }],
    ['ch347', { cs: 'CS1', dc: 'GPIO6', reset: 'GPIO7' }],
  ]) {
    it(
      `drives ${JSON.stringify(pins)} on a ${bridge}, whatever the bridge is called`,
      virtually(() => expectExact({ bridge: 'ch347', bus: 'spi4', pins }, simulate({ bridge, bus: 'spi4', pins }))),
    );
  }

  it('has no MISO to spare on the F, and no GPIO0 on the T', async () => {
    await expectError(() => open({ bridge: 'ch347f', bus: 'spi4', pins: { dc: 'MISO' } }), 'bad-option', 'CS1');
    await expectError(() => open({ bridge: 'ch347', bus: 'spi4', pins: { dc: 'GPIO0' } }), 'pin-clash');
  });

  it('keeps its default pins', () => {
    for (const more of [{ bridge: 'ch347' }, { bridge: 'ch347', board: 'default' }, { bridge: 'ch347f' }])
      expect(describeWiring({ panel: PANEL, bus: 'spi4', ...more }).pins).to.include({
        cs: 'CS0',
        dc: 'GPIO1',
        reset: 'GPIO5',
      });
  });

  for (const [command, options] of [
    [0xc0, { bridge: 'ch347', bus: 'spi4' }],
    [0xc4, { bridge: 'ch347', bus: 'spi4' }],
    [0xe2, { bridge: 'ch347f' }],
  ]) {
    it(
      `reports a failed command ${command.toString(16)}`,
      virtually(async () => {
        const sim = simulate(options);
        alter(sim, command, (reply) => (reply[3] = 1));
        await expectError(() => openOn(sim, options), 'bridge-error', 'refused');
      }),
    );
  }

  it(
    'names a pin that does not take its level',
    virtually(async () => {
      const options = { bridge: 'ch347', bus: 'spi4' };
      const sim = simulate(options);
      alter(sim, 0xcc, (reply) => (reply[3 + 1] = 0x40));
      await expectError(() => openOn(sim, options), 'bridge-error', 'GPIO1', 'GPIO6');
    }),
  );
});

describe('a CH341A that refuses every command', () => {
  it(
    'is reset',
    virtually(async () => {
      const sim = simulate({ bridge: 'ch341a' });
      sim.faults.wedge();
      await expectExact({ bridge: 'ch341a' }, sim);
    }),
  );

  it(
    'needs a replug where a reset fails, as on Windows',
    virtually(async () => {
      const sim = simulate({ bridge: 'ch341a' });
      sim.faults.wedge();
      sim.device.reset = () => Promise.reject(new DOMException('Unable to reset the device.', 'NetworkError'));
      await expectError(() => openOn(sim, { bridge: 'ch341a' }), 'timeout', 'replug');
      expect(sim.device.opened).to.equal(false);
    }),
  );
});

describe('SDA held low', () => {
  for (const bridge of ['ft232h', 'ch341a', 'ch347', 'ch347f']) {
    it(
      `is bus-stuck on a ${bridge}, in a frame and on opening`,
      virtually(async () => {
        const { sim, display } = await open({ bridge });
        sim.faults.stickSda();
        await expectError(() => display.draw(noise(1)), 'bus-stuck');
        await display.close();
        await expectError(() => openOn(sim, { bridge }), 'bus-stuck');
      }),
    );
  }
});

describe('the system', () => {
  const pretend = (userAgent) =>
    Object.defineProperty(navigator, 'userAgent', { value: userAgent, configurable: true });
  afterEach(() => delete navigator.userAgent);

  for (const [options, number] of [
    [{ bridge: 'ch347' }, 2],
    [{ bridge: 'ch347f' }, 4],
    [{ bridge: 'ft2232h', channel: 'B' }, 1],
  ]) {
    it(
      `names WinUSB and interface ${number} on Windows, for a claim that fails or hangs`,
      virtually(async () => {
        pretend('Mozilla/5.0 (Windows NT 10.0; Win64; x64)');
        const sim = simulate(options);
        sim.faults.holdElsewhere();
        const { remedy } = await expectError(
          () => openOn(sim, options),
          'device-busy',
          'WinUSB',
          `interface ${number}`,
        );
        expect(remedy).to.not.contain('Linux');
        sim.device.claimInterface = () => new Promise(() => {});
        await expectError(() => openOn(sim, options), 'access-denied', 'WinUSB', `interface ${number}`);
      }),
    );
  }

  it(
    "gives no other system's advice on ChromeOS",
    virtually(async () => {
      pretend('Mozilla/5.0 (X11; CrOS x86_64 14541.0.0)');
      for (const bridge of ['ft232h', 'micropython']) {
        const sim = simulate({ bridge });
        sim.faults.refuseOpen();
        expect((await openOn(sim, { bridge }).catch((error) => error)).remedy).to.not.match(/udev|dialout|WinUSB/);
      }
    }),
  );

  it(
    "waits for the user to answer Android's prompt",
    virtually(async (clock) => {
      const sim = simulate();
      const reallyOpen = sim.device.open.bind(sim.device);
      sim.device.open = () => clock.sleep(25_000).then(reallyOpen);
      await expectExact({}, sim);
    }),
  );
});

it(
  'a silent panel with no reset pin gets a remedy that names RES',
  virtually(async () => {
    const silent = (pins) => openOn(simulate({ address: 0x50 }), { pins }).catch(({ remedy }) => remedy);
    expect(await silent({ reset: null })).to.match(/RES.*pulse/);
    expect(await silent({})).to.contain('RES on AD5');
  }),
);
