import { panels } from '../../dist/lib/driver.js';
import { virtually } from '../support/clock.js';
import { expect, expectError, expectGlass, expectNoMisuse } from '../support/expect.js';
import { difference, noisePicture, scribble } from '../support/pictures.js';
import { label, LINKS, open, simulate, watchOn } from '../support/rig.js';

const PANEL = 'ssd1306-128x64';
const I2C_LINKS = LINKS.filter(({ bus }) => bus === 'i2c');
const test = (title, body) => it(title, virtually(body));

/** A panel that shows a picture and is checked every second. */
async function start({ checkMs = 1000, ...options } = {}) {
  const { panel = PANEL } = options;
  const sim = simulate({ realTime: true, ...options });
  const display = watchOn(sim, { ...options, checkMs, refreshMs: 0 });
  const picture = noisePicture(panel, display, 1);
  await display.draw(picture);
  return { sim, display, picture };
}

async function cut(clock, panel, ms) {
  panel.cutPower();
  await clock.sleep(ms);
  panel.restorePower();
}

async function expectBack(clock, panel, picture, note) {
  await clock.until(() => !difference(panel.picture(), picture), 2500);
  expectGlass(panel, picture, note);
}

describe('with checkMs, the picture is back within 2.5 s of the power', () => {
  for (const link of I2C_LINKS) {
    test(`on ${label(link)}`, async (clock) => {
      const { sim, display, picture } = await start(link);
      await clock.sleep(3000);
      expectNoMisuse(sim);
      expect(display.stats.refreshes).to.equal(0);
      for (const ms of [0, 300, 1400, 20_700]) {
        await cut(clock, sim.panel, ms);
        await expectBack(clock, sim.panel, picture, `after a cut of ${ms} ms`);
      }
      await display.close();
      expect(Boolean(sim.device.opened || sim.device.readable)).to.equal(false);
    });
  }

  for (const panel of ['sh1106-128x64', 'sh1107-128x128', 'ssd1309-128x64', 'ssd1327-128x128']) {
    test(`on an ${panels[panel].chip}`, async (clock) => {
      const { sim, picture } = await start({ panel });
      for (const ms of [0, 5000]) {
        await cut(clock, sim.panel, ms);
        await expectBack(clock, sim.panel, picture);
      }
    });
  }

  test('under a picture that never rests', async (clock) => {
    const { sim, display, picture } = await start();
    await cut(clock, sim.panel, 0);
    let latest = picture;
    for (const end = clock.now + 2500; clock.now < end; await clock.sleep(5))
      void display.draw((latest = scribble(PANEL, picture, Math.round(clock.now))));
    expect(sim.panel.lit).to.equal(true);
    await display.draw(latest);
    expectGlass(sim.panel, latest);
  });

  test('behind a multiplexer, without disturbing the neighbour', async (clock) => {
    const { sim, picture } = await start({ muxChannel: 1 });
    const other = sim.addPanel({ panel: PANEL, muxChannel: 2 });
    const neighbour = watchOn(sim, { muxChannel: 2, checkMs: 700, refreshMs: 0 });
    await neighbour.draw(picture);
    for (const ms of [0, 6000]) {
      await cut(clock, sim.panel, ms);
      await expectBack(clock, sim.panel, picture);
    }
    expectGlass(other, picture);
    expect(neighbour.stats).to.include({ refreshes: 0, reconnects: 0 });
    expectNoMisuse(sim);
  });
});

describe('the check', () => {
  for (const fixedStatus of [0x00, 0x46, 0xff]) {
    test(`raises no alarm on a clone whose status is always ${fixedStatus}, and still finds it absent`, async (clock) => {
      const { sim, display, picture } = await start({ quirks: { fixedStatus } });
      await clock.sleep(30_000);
      expect(display.stats).to.include({ refreshes: 0, reconnects: 0 });
      await cut(clock, sim.panel, 1500);
      await expectBack(clock, sim.panel, picture);
    });
  }

  test('leaves a sleeping panel dark, and it wakes whole after a cut', async (clock) => {
    const { sim, display, picture } = await start();
    await display.sleep();
    for (const ms of [3000, 0]) {
      await cut(clock, sim.panel, ms);
      expect(await clock.until(() => sim.panel.lit, 5000)).to.equal(false);
    }
    expect(display.stats.refreshes).to.equal(0);
    await display.wake();
    expectGlass(sim.panel, picture);
    await cut(clock, sim.panel, 0);
    await expectBack(clock, sim.panel, picture);
    expectNoMisuse(sim);
  });

  for (const options of [{ checkMs: 0 }, { bus: 'spi4' }, { ignoreAck: true, quirks: { neverAcks: true } }]) {
    test(`sends nothing with ${JSON.stringify(options)}`, async (clock) => {
      const { sim } = await start(options);
      const { transfers } = sim.stats;
      await clock.sleep(10_000);
      expect(sim.stats.transfers).to.equal(transfers);
    });
  }

  test('leaves no timer, and no device open, after a close or a failed open with no panel', async (clock) => {
    const { sim, display } = await start({ realTime: false });
    sim.panel.cutPower();
    await clock.sleep(3000);
    expect([display.error.code, sim.device.opened]).to.deep.equal(['no-answer', true]);
    await display.close();
    await clock.sleep(1000);
    expect([clock.timers.size, sim.device.opened]).to.deep.equal([0, false]);
  });

  it('refuses a wrong value', () => expectError(() => open({ checkMs: -1 }), 'bad-option', 'checkMs'));
});
