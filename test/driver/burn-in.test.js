import { panels } from '../../dist/lib/driver.js';
import { virtually } from '../support/clock.js';
import { expect, expectGlass, expectNoMisuse } from '../support/expect.js';
import { BLACK, difference, noisePicture, paint, pixel, WHITE } from '../support/pictures.js';
import { open } from '../support/rig.js';

const noise = (seed) => noisePicture('ssd1306', { width: 128, height: 64 }, seed);

describe('the refresh', () => {
  it(
    'does not take the place of a reset that is waiting',
    virtually(async () => {
      const { sim, display } = await open();
      let lights = 0;
      sim.panel.chip.onLight = () => lights++;
      await Promise.all([display.reset(), display.refresh()]);
      expect(lights).to.equal(1);
    }),
  );

  it(
    'darkens a sleeping panel that noise woke, where no pump can be stopped',
    virtually(async () => {
      const { sim, display } = await open({ panel: 'ssd1309-128x64' });
      await display.sleep();
      sim.panel.chip.on = true;
      expect(sim.panel.lit).to.equal(true);
      await display.refresh();
      expect(sim.panel.lit).to.equal(false);
    }),
  );

  it(
    'rewrites white as well as any other byte',
    virtually(async () => {
      const { sim, display } = await open();
      const white = paint(128, 64, () => WHITE);
      await display.draw(white);
      sim.panel.corruptRam(1);
      await display.refresh();
      expectGlass(sim.panel, white);
    }),
  );

  for (const panel of Object.keys(panels)) {
    it(
      `never blinks on ${panel}, and mends any register`,
      virtually(async (clock) => {
        const { sim, display } = await open({ panel, contrast: 0.4 });
        const picture = noisePicture(panel, display, 1);
        await display.draw(picture);
        const { chip, contrast } = sim.panel;
        const receive = chip.receive;
        let looks = 0;
        chip.receive = (isData, byte) => {
          receive.call(chip, isData, byte);
          if (isData && looks++ % 997) return;
          expect(difference(sim.panel.picture(), picture)).to.equal('');
          expect(sim.panel.contrast).to.equal(contrast);
        };
        await clock.sleep(60_000);
        delete chip.receive;
        expect([display.stats.refreshes, display.stats.reconnects]).to.deep.equal([1, 0]);
        expectNoMisuse(sim);

        for (let seed = 0; seed < 6; seed++) {
          sim.panel.corruptRegisters(seed);
          sim.panel.corruptRam(seed);
          await clock.sleep(60_000);
          expectGlass(sim.panel, picture);
          expect(sim.panel.contrast).to.equal(contrast);
        }
      }),
    );
  }

  it(
    'leaves a sleeping panel asleep, and puts back one that noise woke',
    virtually(async (clock) => {
      const { sim, display } = await open();
      await display.draw(noise(1));
      await display.sleep();
      let lit = 0;
      sim.panel.chip.onLight = () => lit++;
      await clock.sleep(180_000);
      sim.unplug();
      sim.plug();
      await clock.sleep(10_000);
      expect([lit, display.state]).to.deep.equal([0, 'connected']);
      sim.panel.chip.on = true;
      await clock.sleep(60_000);
      expect(sim.panel.lit).to.equal(false);
      await display.wake();
      expectGlass(sim.panel, noise(1));
    }),
  );

  it(
    'can be turned off',
    virtually(async (clock) => {
      const { sim } = await open({ refreshMs: 0 });
      const { transfers } = sim.stats;
      await clock.sleep(3_600_000);
      expect(sim.stats.transfers).to.equal(transfers);
    }),
  );
});

describe('care of the glass', () => {
  it(
    "never sets an SSD1315's contrast to 0, which is outside its range",
    virtually(async () => {
      const { sim } = await open({ panel: 'ssd1315-72x40', contrast: 0 });
      expect(sim.panel.contrast).to.equal(1 / 255);
    }),
  );

  it(
    'sends nothing while a still picture sleeps, and wakes when it is told to',
    virtually(async (clock) => {
      const { sim, display } = await open({ sleepAfterMs: 10_000, shiftMs: 3000, refreshMs: 0 });
      await display.draw(noise(1));
      await clock.sleep(11_000);
      const { transfers } = sim.stats;
      await clock.sleep(60_000);
      expect([sim.panel.lit, sim.stats.transfers]).to.deep.equal([false, transfers]);
      await display.wake();
      expect(sim.panel.lit).to.equal(true);
    }),
  );

  it(
    'shifts the picture round its place, a pixel at a time',
    virtually(async (clock) => {
      const { sim, display } = await open({ shiftMs: 1000 });
      await display.draw(paint(128, 64, (x, y) => (x === 10 && y === 10 ? WHITE : BLACK)));
      const places = new Set();
      for (let step = 0; step < 9; step++) {
        await clock.sleep(1000);
        const glass = sim.panel.picture();
        for (let y = 0; y < 64; y++) for (let x = 0; x < 128; x++) if (pixel(glass, x, y)[0]) places.add(`${x},${y}`);
      }
      expect([...places]).to.have.members([9, 10, 11].flatMap((x) => [9, 10, 11].map((y) => `${x},${y}`)));
    }),
  );

  it(
    'dims, then sleeps under a still picture, and wakes on a change',
    virtually(async (clock) => {
      const { sim, display } = await open({ dimAfterMs: 10_000, sleepAfterMs: 100_000, shiftMs: 7000 });
      await display.draw(noise(1));
      const { contrast } = sim.panel;
      await clock.sleep(9000);
      expect(sim.panel.contrast).to.equal(contrast);
      await display.draw(noise(1));
      await clock.sleep(2000);
      expect(sim.panel.contrast).to.be.closeTo(contrast / 4, 0.01);
      expect(sim.panel.lit).to.equal(true);
      await clock.sleep(300_000);
      expect(sim.panel.lit).to.equal(false);
      await display.draw(noise(2));
      expect([sim.panel.lit, sim.panel.contrast]).to.deep.equal([true, contrast]);
    }),
  );
});

describe('the page', () => {
  for (const offOnPagehide of [false, true]) {
    it(
      `lets go on pagehide, ${offOnPagehide ? 'powered down' : 'with the picture up'}, and returns on pageshow`,
      virtually(async (clock) => {
        const { sim, display } = await open({ offOnPagehide });
        await display.draw(noise(1));
        dispatchEvent(new PageTransitionEvent('pagehide', { persisted: true }));
        await clock.sleep(1000);
        expect([display.state, sim.device.opened, sim.panel.lit]).to.deep.equal(['suspended', false, !offOnPagehide]);
        dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
        await clock.sleep(1000);
        expectGlass(sim.panel, noise(1));
        await display.close();
      }),
    );
  }

  it(
    'restores a panel that lost power during system sleep',
    virtually(async (clock) => {
      const { sim, display } = await open({ bus: 'spi4' });
      await display.draw(noise(1));
      sim.panel.cutPower();
      sim.panel.restorePower();
      document.dispatchEvent(new Event('resume'));
      await clock.sleep(100);
      expectGlass(sim.panel, noise(1));
      await display.close();
    }),
  );
});

describe('diagnostics', () => {
  it(
    'hold the options, states, errors and counters, and stay bounded',
    virtually(async (clock) => {
      const { sim, display } = await open({ rotation: 180 });
      for (let i = 0; i < 300; i++) {
        sim.unplug();
        await clock.sleep(500);
        sim.plug();
        await clock.sleep(1000);
      }
      const report = display.diagnostics();
      for (const text of ['"rotation":180', 'reconnecting', 'error unplugged', '"reconnects":300', '0403:6014'])
        expect(report).to.contain(text);
      expect(report).not.to.contain(sim.device.serialNumber);
      expect(report.split('\n').length).to.be.at.most(205);
    }),
  );
});
