import { describeWiring } from '../../dist/lib/driver.js';
import { virtually } from '../support/clock.js';
import { expect, expectGlass, expectNoMisuse } from '../support/expect.js';
import { litPixels, noisePicture, paint, pixel } from '../support/pictures.js';
import { label, MAIN_LINKS, open, openOn, simulate, watchOn } from '../support/rig.js';

const hex = (bytes) => bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');

/** From the modules' datasheets, with their errata applied. */
const VENDORS = {
  'ssd1312-96x16': '81 2F, A1, A8 0F, C0, D3 28, D5 80, D9 22, DA 10, DB 20, 8D 12',
  'ssd1312-64x128': 'A8 3F, AD 40, D3 00, C8, A0, 81 38, D9 42, D5 90, DA 10, DB 30, 8D 10',
  'ssd1309-128x64': '81 32, A1, A8 3F, C8, D3 00, D5 A0, D9 F1, DA 12, DB 34',
  'ssd1315-72x40': 'D5 F0, A8 27, D3 00, 8D 95, A1, C8, DA 12, AD 30, 81 AF, D9 1F, DB 20',
  'ssd1351-128x128':
    'FD 12, FD B1, B3 F1, CA 7F, A2 00, A0 74, B5 00, AB 01, B4 A0 B5 55, C1 C8 80 C8, C7 0F, B8 02 03 04, AA AF B4, B1 32, B2 A4 00 00, BB 17, B6 01, BE 05',
};

async function startUp(options) {
  const sim = simulate(options);
  const recording = sim.panel.record();
  const display = await openOn(sim, options);
  return {
    sim,
    display,
    sent: () => hex(recording.flatMap(({ bytes, dc }) => bytes.filter((_, i) => dc[i] !== undefined))),
  };
}

describe('power', () => {
  for (const [panel, commands] of Object.entries(VENDORS)) {
    it(
      `gives ${panel} its vendor's values`,
      virtually(async () => {
        const { sent } = await startUp({ panel });
        for (const command of commands.split(', ')) expect(sent()).to.contain(command);
      }),
    );

    it(
      `follows the order and delays of ${panel}, with a supply switch`,
      virtually(async (clock) => {
        const options = { panel, pins: { power: 'AC0' } };
        const sim = simulate(options);
        const { wires, circuit, chip } = sim.panel;
        const events = [];
        let on = false;
        circuit.listeners.push((lines, changed) => {
          for (const name of ['reset', 'power'])
            if (changed & wires[name]) events.push([`${name} ${lines & wires[name] ? 'high' : 'low'}`, clock.now]);
          if (chip.on !== on) events.push([chip.on ? 'display on' : 'display off', clock.now]);
          on = chip.on;
        });
        await (await openOn(sim, options)).close();
        expect(events.map(([name]) => name).join(', ')).to.equal(
          'reset low, reset high, power high, display on, display off, power low',
        );
        const at = Object.fromEntries(events);
        expect(at['display on'] - at['power high']).to.be.at.least(100);
        expect(clock.now - at['power low']).to.be.at.least(100);
        expect(chip.pump).to.equal(false);
        expect(sim.device.opened).to.equal(false);
        expectNoMisuse(sim);
      }),
    );
  }

  it(
    'leaves the charge pump off on an external supply',
    virtually(async () => {
      const { sim, sent } = await startUp({ panel: 'ssd1315-72x40', supply: 'external' });
      expect(sent()).to.contain('8D 10').and.not.to.contain('8D 95');
      expect(sim.panel.lit).to.equal(true);
    }),
  );

  it('defaults to the fastest clock within the rating', () => {
    const clock = (panel, bus) => describeWiring({ panel, bus, bridge: 'ft232h' }).clockHz;
    expect(clock('ssd1312-96x16', 'i2c')).to.equal(400_000);
    expect(clock('ssd1309-128x64', 'spi4')).to.equal(3_750_000);
    expect(clock('ssd1315-72x40', 'spi4')).to.equal(3_000_000);
    expect(clock('ssd1351-128x128', 'spi4')).to.be.within(4_200_000, 4_500_000);
  });

  for (const panel of [
    'ssd1309-128x64',
    'ssd1351-128x128',
    'ssd1322-256x64',
    'ssd1327-128x128',
    'ssd1331-96x64',
    'sh1107-64x128',
  ]) {
    it(
      `sleeps, wakes, dims and inverts ${panel}`,
      virtually(async () => {
        const { sim, display } = await open({ panel });
        const picture = noisePicture(panel, display, 1);
        await display.sleep();
        await display.draw(picture);
        expect(litPixels(sim.panel.picture())).to.equal(0);
        await display.wake();
        expectGlass(sim.panel, picture);

        const vendor = sim.panel.contrast;
        await display.setContrast(0.6);
        expect(sim.panel.contrast).to.be.closeTo(0.6, 0.01);
        await display.setContrast(undefined);
        expect(sim.panel.contrast).to.equal(vendor);

        await display.setInvert(true);
        expectGlass(
          sim.panel,
          paint(display.width, display.height, (x, y) => pixel(picture, x, y).map((value) => 255 - value)),
        );
        expectNoMisuse(sim);
      }),
    );
  }
});

describe('sleep', () => {
  for (const panel of ['ssd1306-128x64', 'sh1106-128x64', 'ssd1312-96x16', 'ssd1351-128x128']) {
    it(
      `stops the supplies of ${panel}, and starts them ahead of the display`,
      virtually(async (clock) => {
        const { sim, display } = await open({ panel, pins: { power: 'AC0' } });
        const { wires, circuit, chip } = sim.panel;
        const state = () => ({ on: chip.on, pump: chip.pump, power: (circuit.lines & wires.power) !== 0 });
        const changes = [];
        let last = state();
        circuit.listeners.push(() => {
          for (const [name, value] of Object.entries(state()))
            if (value !== last[name]) changes.push([`${name} ${value}`, clock.now]);
          last = state();
        });
        const pumped = last.pump;

        await display.sleep();
        expect(clock.now - changes.at(-1)[1]).to.be.at.least(100);
        const picture = noisePicture(panel, display, 1);
        await display.draw(picture);
        await display.refresh();
        await display.wake();
        const order = ['on false', 'pump false', 'power false', 'pump true', 'power true', 'on true'];
        expect(changes.map(([name]) => name)).to.deep.equal(order.filter((name) => pumped || !/pump/.test(name)));
        expect(changes.at(-1)[1] - changes.at(-2)[1]).to.be.at.least(100);
        expectGlass(sim.panel, picture);
        expectNoMisuse(sim);
      }),
    );
  }

  it(
    'lasts through a reset and a replug',
    virtually(async (clock) => {
      const options = { pins: { power: 'AC0' } };
      const sim = simulate(options);
      const display = watchOn(sim, options);
      const { wires, circuit, chip } = sim.panel;
      await display.sleep();
      await display.reset();
      expect([chip.on, chip.pump, circuit.lines & wires.power]).to.deep.equal([false, false, 0]);
      sim.unplug();
      sim.plug();
      await clock.sleep(5000);
      expect([display.state, chip.on, chip.pump, circuit.lines & wires.power]).to.deep.equal([
        'connected',
        false,
        false,
        0,
      ]);
      await display.wake();
      expect(sim.panel.lit).to.equal(true);
      await display.close();
    }),
  );

  it(
    'leaves a shared supply on, which a newcomer switches on',
    virtually(async () => {
      const options = { pins: { power: 'AC0' } };
      const { sim, display } = await open({ ...options, address: 0x3c });
      const other = sim.addPanel({ ...options, panel: 'ssd1306-128x64', address: 0x3d });
      await display.sleep();
      const second = await openOn(sim, { ...options, address: 0x3d });
      expect([sim.panel.lit, other.lit]).to.deep.equal([false, true]);
      await display.wake();
      await second.sleep();
      expect([sim.panel.lit, other.lit]).to.deep.equal([true, false]);
      expectNoMisuse(sim);
    }),
  );
});

describe('reset', () => {
  const countPulses = ({ circuit, wires }) => {
    const pulses = [];
    circuit.listeners.push((lines, changed) => changed & wires.reset & ~lines && pulses.push(lines));
    return pulses;
  };

  for (const link of MAIN_LINKS) {
    it(
      `brings the picture and its look back through ${label(link)}`,
      virtually(async () => {
        const { sim, display } = await open(link);
        const picture = noisePicture('ssd1306', display, 1);
        await display.draw(picture);
        await display.setContrast(0.2);
        const pulses = countPulses(sim.panel);
        sim.panel.corruptRam();
        sim.panel.corruptRegisters();
        await display.reset();
        expectGlass(sim.panel, picture);
        expect([pulses.length, sim.panel.contrast]).to.deep.equal([sim.panel.wires.reset ? 1 : 0, 0.2]);
        expectNoMisuse(sim);
      }),
    );
  }

  it(
    'leaves a neighbour on the same pin with its picture',
    virtually(async () => {
      const { sim, display } = await open({ address: 0x3c });
      const other = sim.addPanel({ panel: 'sh1106-128x64', address: 0x3d });
      const second = await openOn(sim, { panel: 'sh1106-128x64', address: 0x3d });
      const pictures = [1, 2, 3].map((seed) => noisePicture('ssd1306', display, seed));
      await Promise.all([display.draw(pictures[0]), second.draw(pictures[1])]);
      const pulses = countPulses(other);
      await display.reset();
      expectGlass(sim.panel, pictures[0]);
      expectGlass(other, pictures[1]);
      await Promise.all([display.reset(), second.draw(pictures[2])]);
      expectGlass(other, pictures[2]);
      expect([pulses.length, second.state, second.stats.reconnects]).to.deep.equal([2, 'connected', 0]);
      expectNoMisuse(sim);
    }),
  );
});
