import { describeWiring } from '../../dist/lib/driver.js';
import { isWithin, parseQuietHours } from '../../dist/lib/settings/quiet-hours.js';
import { useWallClock, virtually } from '../support/clock.js';
import { expect, expectError, expectGlass, expectNoMisuse } from '../support/expect.js';
import { BLACK, litPixels, noisePicture, paint, WHITE } from '../support/pictures.js';
import { open, openOn, simulate } from '../support/rig.js';
import { useWarnings } from '../support/warnings.js';

const noise = (seed) => noisePicture('ssd1306', { width: 128, height: 64 }, seed);
const quietHours = '22:00-06:30';

describe('quiet hours as they are typed', () => {
  for (const [text, start, end] of [
    ...['22:00-6:30', '22.00 – 06.30', '10pm-6:30am', ' 10 P.M. to 6.30 a.m. ', '22h00—6h30', '2200-0630'],
    ...['10:00\u202fPM – 6:30\u202fAM', '２２：００～０６：３０', '22-6:30am', '10pm-06:30'],
  ]
    .map((text) => [text, 22, 6.5])
    .concat([
      ['12am-12pm', 0, 12],
      ['12:30pm-12:30am', 12.5, 0.5],
      ['noon until midnight', 12, 0],
      ['18:00-24:00', 18, 0],
      ['1:00-5:00', 1, 5],
    ])) {
    it(`reads ${text}`, () => expect(parseQuietHours(text)).to.deep.equal({ start: 60 * start, end: 60 * end }));
  }

  for (const text of [
    'night',
    '22:00',
    '22:00-',
    '25:00-6:00',
    '22:60-6:00',
    '13pm-6am',
    '0am-6am',
    '7:00-07:00',
    '10-6',
    '10-6:30am',
    '24:01-1:00',
    '1:00-2:00-3:00',
    '22:5-6:00',
    2200,
    '2'.repeat(1e6),
  ]) {
    it(`refuses ${String(text).slice(0, 20)}, with an example`, () =>
      expectError(
        () => describeWiring({ panel: 'ssd1306-128x64', bridge: 'ft232h', quietHours: text }),
        'bad-option',
        '22:00-06:30',
      ));
  }

  it('include their start, and not their end', () => {
    const quiet = (text) =>
      [0, 6, 7, 21, 22].filter((hour) => isWithin(parseQuietHours(text), new Date(2030, 0, 1, hour)));
    expect([quiet('22:00-7:00'), quiet('06:00-22:00')]).to.deep.equal([
      [0, 6, 22],
      [6, 7, 21],
    ]);
  });
});

describe('in the quiet hours', () => {
  const setTime = useWallClock();

  it(
    'the glass goes off, stays off across midnight, and wakes with the newest picture',
    virtually(async (clock) => {
      setTime('21:59');
      const { sim, display } = await open({ quietHours });
      await display.draw(noise(1));
      expect([sim.panel.lit, display.asleep]).to.deep.equal([true, false]);
      await clock.sleep(62_000);
      expect([sim.panel.lit, display.asleep]).to.deep.equal([false, true]);
      setTime('23:59');
      await clock.sleep(120_000);
      await display.draw(noise(2));
      await display.wake();
      expect(sim.panel.lit).to.equal(false);
      // As after a changed clock or a system sleep, no time passes for timers.
      setTime('06:30');
      await clock.sleep(2000);
      expectGlass(sim.panel, noise(2));
      expectNoMisuse(sim);
      await display.close();
      expect(clock.timers.size).to.equal(0);
    }),
  );

  it(
    'a panel never lights as it connects, is replugged, reset or checked',
    virtually(async (clock) => {
      setTime('03:00');
      const sim = simulate();
      let lights = 0;
      sim.panel.chip.onLight = () => lights++;
      const display = await openOn(sim, { quietHours, checkMs: 1000 });
      await display.draw(noise(1));
      sim.unplug();
      sim.plug();
      await clock.sleep(70_000);
      await display.reset();
      expect([lights, display.state]).to.deep.equal([0, 'connected']);
    }),
  );

  it(
    'quietContrast keeps the glass lit, at that contrast from the first light',
    virtually(async (clock) => {
      setTime('06:29');
      const sim = simulate();
      const contrasts = [];
      sim.panel.chip.onLight = () => contrasts.push(sim.panel.contrast);
      const display = await openOn(sim, { quietHours, quietContrast: 0.2, contrast: 0.8 });
      expect([contrasts, display.asleep]).to.deep.equal([[0.2], false]);
      await clock.sleep(62_000);
      expect(sim.panel.contrast).to.equal(0.8);
    }),
  );
});

describe('asleep', () => {
  it(
    'is true after sleep(), and under a still picture',
    virtually(async (clock) => {
      const { display } = await open({ sleepAfterMs: 5000 });
      await display.sleep();
      expect(display.asleep).to.equal(true);
      await display.wake();
      expect(display.asleep).to.equal(false);
      await clock.sleep(6000);
      expect(display.asleep).to.equal(true);
    }),
  );
});

describe('a snapshot', () => {
  for (const panel of ['ssd1306-128x64', 'ssd1327-128x128', 'ssd1351-128x128']) {
    it(
      `is the glass of ${panel}, dithered, shifted, inverted or asleep`,
      virtually(async (clock) => {
        const { sim, display } = await open({ panel, dither: 'atkinson', shiftMs: 1000 });
        await display.draw(paint(128, display.height, (x, y) => (x < 100 && y < 50 ? [2 * x, 5 * y, 99] : BLACK)));
        for (const change of [
          () => {},
          () => clock.sleep(2500),
          () => display.setInvert(true),
          () => display.sleep(),
        ]) {
          await change();
          expectGlass(sim.panel, display.snapshot());
        }
      }),
    );
  }
});

describe('a picture that touches two opposite edges', () => {
  const warnings = useWarnings();

  it(
    'moves only along them, loses no pixel, and is warned of once',
    virtually(async (clock) => {
      const { sim, display } = await open({ shiftMs: 1000 });
      await display.draw(paint(128, 64, (_, y) => (y === 10 ? WHITE : BLACK)));
      const firsts = new Set();
      for (let step = 0; step < 9; step++) {
        await clock.sleep(1000);
        expect(litPixels(sim.panel.picture())).to.equal(128);
        firsts.add(sim.panel.picture().data.findIndex((value, i) => value && i % 4 === 0) / 4);
      }
      expect([...firsts]).to.have.members([9 * 128, 10 * 128, 11 * 128]);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.match(/left and right edges/);
    }),
  );
});
