import { describeWiring } from '../../dist/lib/driver.js';
import { virtually } from '../support/clock.js';
import { expect, expectGlass, expectNoMisuse } from '../support/expect.js';
import { litPixels, noisePicture, paint, pixel } from '../support/pictures.js';
import { open, openOn, simulate } from '../support/rig.js';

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
