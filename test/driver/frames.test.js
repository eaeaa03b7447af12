import { compareWithOptimum } from '../bench/optimum.js';
import { virtually } from '../support/clock.js';
import { expect, expectGlass, expectNoMisuse } from '../support/expect.js';
import { BLACK, noisePicture, paint, pixel, scribble, turned, WHITE } from '../support/pictures.js';
import { open } from '../support/rig.js';

const MONO = 'ssd1306-128x64';
const dot = ({ width, height }, ...spots) =>
  paint(width, height, (x, y) => (spots.some((spot) => `${spot}` === `${x},${y}`) ? WHITE : BLACK));

async function bytesFor({ sim, display }, picture) {
  const before = sim.stats.busBytes;
  await display.draw(picture);
  return sim.stats.busBytes - before;
}

describe('frames', () => {
  it(
    'takes a frame that starts at an odd place in its buffer',
    virtually(async () => {
      const { sim, display } = await open();
      const picture = noisePicture(MONO, display, 1);
      const data = new Uint8ClampedArray(picture.data.length + 1).subarray(1);
      data.set(picture.data);
      await display.draw({ width: 128, height: 64, data });
      expectGlass(sim.panel, picture);
    }),
  );

  it(
    'resolves a repeated frame only once the first has arrived',
    virtually(async (clock) => {
      const { sim, display } = await open();
      const picture = noisePicture(MONO, display, 1);
      sim.faults.freeze();
      void display.draw(picture);
      await clock.sleep(2);
      void clock.sleep(100).then(() => sim.faults.freeze(false));
      await display.draw(picture);
      expectGlass(sim.panel, picture);
    }),
  );

  it(
    'ends on the newest frame, though an older one was encoded while the bus was busy',
    virtually(async (clock) => {
      const { sim, display } = await open({ realTime: true });
      for (const seed of [1, 2]) {
        void display.draw(noisePicture(MONO, display, seed));
        await clock.sleep(2);
      }
      await display.draw(noisePicture(MONO, display, 3));
      expectGlass(sim.panel, noisePicture(MONO, display, 3));
    }),
  );

  it(
    'sends nothing for an unchanged frame',
    virtually(async () => {
      const { sim, display } = await open();
      await display.draw(noisePicture(MONO, display, 1));
      const { transfers } = sim.stats;
      await display.draw(noisePicture(MONO, display, 1));
      expect(sim.stats.transfers).to.equal(transfers);
      expect(display.stats.framesUnchanged).to.equal(1);
    }),
  );

  it(
    'reports the bytes and rectangles of each frame',
    virtually(async () => {
      const rig = await open({ panel: 'ssd1351-128x128', rotation: 90 });
      const events = [];
      rig.display.addEventListener('frame', ({ detail }) => events.push(detail));
      const bytes = await bytesFor(rig, dot(rig.display, [3, 5], [100, 90]));
      expect(events).to.have.length(1);
      expect(events[0].rects).to.have.deep.members([
        { x: 3, y: 5, width: 1, height: 1 },
        { x: 100, y: 90, width: 1, height: 1 },
      ]);
      expect(rig.display.stats).to.include({
        framesSent: 1,
        framesDropped: 0,
        bytes,
        bytesSaved: 128 * 128 * 2 - bytes,
      });
      expect(events[0].stats).to.deep.equal(rig.display.stats);
    }),
  );

  it(
    'drops stale frames instead of queueing them',
    virtually(async (clock) => {
      const { sim, display } = await open({ realTime: true });
      const draws = [];
      for (let seed = 0; seed < 200; seed++) {
        draws.push(display.draw(noisePicture(MONO, display, seed)));
        await clock.sleep(1);
      }
      const drawnAt = clock.now;
      await Promise.all(draws);
      expectGlass(sim.panel, noisePicture(MONO, display, 199));
      // A whole frame takes 25 ms: one was in flight, and one waited.
      expect(clock.now - drawnAt).to.be.below(55);
      expect(display.stats.framesSent).to.be.below(12);
      expect(display.stats.framesSent + display.stats.framesDropped).to.equal(200);
    }),
  );

  it(
    "frees the caller's buffer as soon as draw returns",
    virtually(async () => {
      const { sim, display } = await open();
      const picture = noisePicture(MONO, display, 1);
      const drawn = display.draw(picture);
      picture.data.fill(0);
      await drawn;
      expectGlass(sim.panel, noisePicture(MONO, display, 1));
    }),
  );

  for (const [panel, bus] of [
    [MONO, 'i2c'],
    ['ssd1327-128x128', 'i2c'],
    ['ssd1351-128x128', 'spi4'],
    ['ssd1351-128x128', '8080'],
  ]) {
    it(
      `takes at most two transfers for a frame of ${panel} on the FT232H's ${bus}`,
      virtually(async () => {
        const { sim, display } = await open({ panel, bus });
        const before = sim.stats;
        await display.draw(noisePicture(panel, display, 1));
        expect(sim.stats.transfers - before.transfers).to.be.within(1, 2);
        expect(sim.stats.roundTrips - before.roundTrips).to.be.at.most(2);
      }),
    );
  }

  it(
    'plans for the link: few writes where each is dear, and few bytes where they are not',
    virtually(async () => {
      const rects = async (bridge, bus) => {
        const { display } = await open({ bridge, bus });
        await display.draw(dot(display, [0, 0], [40, 0], [80, 0]));
        return display.stats.rects.length;
      };
      expect(await rects('ft232h', 'spi4')).to.equal(3);
      expect(await rects('ch341a', 'spi4')).to.equal(1);
      expect(await rects('ft232h', 'i2c')).to.equal(3);
      expect(await rects('i2cdriver', 'i2c')).to.equal(1);
    }),
  );

  it('plans close to an exhaustive search', () => {
    const { least, worst, mean } = compareWithOptimum();
    expect(least).to.be.at.least(1 - 1e-9);
    expect(worst).to.be.below(1.19);
    expect(mean).to.be.below(1.01);
  });
});

describe('scrolling', () => {
  const slide = (tall, { width, height }, offset) => paint(width, height, (x, y) => pixel(tall, x, y + offset));

  it(
    'reports the new rows where they are in the picture',
    virtually(async () => {
      const { display } = await open({ bus: 'spi4' });
      const tall = noisePicture(MONO, { width: 128, height: 72 }, 1);
      for (const offset of [0, 8]) await display.draw(slide(tall, display, offset));
      expect(display.stats.rects).to.deep.equal([{ x: 0, y: 56, width: 128, height: 8 }]);
    }),
  );

  it(
    'is not used where it would save less than half',
    virtually(async () => {
      const tall = noisePicture(MONO, { width: 128, height: 72 }, 1);
      const scrolls = [];
      for (const header of [8, 24]) {
        const { display } = await open({ bus: 'spi4' });
        await display.draw(slide(tall, display, 0));
        display.addEventListener('frame', ({ detail }) => scrolls.push(detail.scrolled));
        await display.draw(paint(128, 64, (x, y) => pixel(tall, x, y < header ? y : y + 8)));
      }
      expect(scrolls).to.deep.equal([true, false]);
    }),
  );

  for (const [panel, rotation] of [
    [MONO, 0],
    [MONO, 180],
    ['ssd1315-72x40', 0],
    ['ssd1306-128x32', 180],
    ['sh1106-128x64', 0],
    ['ssd1312-64x128', 90],
    ['ssd1327-128x128', 0],
    ['ssd1322-256x64', 180],
    ['ssd1351-128x96', 0],
  ]) {
    it(
      `moves the start line of ${panel} at ${rotation}°, by any step either way`,
      virtually(async () => {
        const rig = await open({ panel, rotation });
        const tall = noisePicture(panel, { width: rig.display.width, height: 400 }, 3);
        const whole = await bytesFor(rig, slide(tall, rig.display, 0));
        let offset = 0;
        let bytes = 0;
        const steps = [8, 1, 3, 7, -2, 5, -8, 8, 8, 6, 8, 8, 8, 8];
        for (const step of steps) {
          const picture = slide(tall, rig.display, (offset += step));
          bytes += await bytesFor(rig, picture);
          expectGlass(rig.sim.panel, turned(picture, rotation));
        }
        expect(bytes / steps.length / whole).to.be.below(0.5);
        expectNoMisuse(rig.sim);
      }),
    );
  }

  it(
    'stays exact when scrolls mix with other changes, at every rotation',
    virtually(async () => {
      for (const panel of ['ssd1312-96x16', 'ssd1306-64x48', 'sh1107-64x128', 'ssd1331-96x64']) {
        for (const rotation of [0, 90, 180, 270]) {
          const { sim, display } = await open({ panel, rotation });
          const tall = noisePicture(panel, { width: display.width, height: 300 }, 3);
          for (let step = 0; step < 12; step++) {
            const picture = scribble(panel, slide(tall, display, 5 * step), step);
            await display.draw(picture);
            if (step === 6) await display.refresh();
            expectGlass(sim.panel, turned(picture, rotation));
          }
          expectNoMisuse(sim);
        }
      }
    }),
  );

  const scrolls = async (options, header) => {
    const { sim, display } = await open(options);
    const tall = noisePicture(MONO, { width: 128, height: 100 }, 3);
    const frame = (offset) => paint(128, 64, (x, y) => pixel(tall, x, y < header ? y : y + offset));
    await display.draw(frame(0));
    let scrolled;
    display.addEventListener('frame', ({ detail }) => (scrolled = detail.scrolled));
    await display.draw(frame(8));
    expectGlass(sim.panel, frame(8));
    return scrolled;
  };

  it(
    'scrolls under a fixed header only when that halves the cost',
    virtually(async () => {
      expect(await scrolls({}, 8)).to.equal(true);
      expect(await scrolls({}, 32)).to.equal(false);
    }),
  );

  it(
    'can be turned off',
    virtually(async () => expect(await scrolls({ noHardwareScroll: true }, 0)).to.equal(false)),
  );
});

describe('dithers', () => {
  const DITHERS = ['ordered', 'floyd-steinberg', 'atkinson'];
  const mean = (picture, left, right) => {
    let sum = 0;
    for (let y = 0; y < picture.height; y++) for (let x = left; x < right; x++) sum += pixel(picture, x, y)[1];
    return sum / picture.height / (right - left);
  };

  for (const [panel, tolerance] of [
    [MONO, 14],
    ['ssd1327-128x128', 3],
    ['ssd1351-128x128', 1.5],
  ]) {
    for (const dither of DITHERS) {
      it(
        `keeps the brightness of a grey ramp with ${dither} on ${panel}`,
        virtually(async () => {
          const { sim, display } = await open({ panel, dither });
          const ramp = paint(128, display.height, (x) => [64 + x, 64 + x, 64 + x]);
          await display.draw(ramp);
          for (let x = 0; x < 128; x += 16)
            expect(mean(sim.panel.picture(), x, x + 16)).to.be.closeTo(mean(ramp, x, x + 16), tolerance);
        }),
      );
    }
  }

  it(
    'thresholds by default, and lays transparency on black',
    virtually(async () => {
      const { sim, display } = await open();
      await display.draw(paint(128, 64, (x, y) => (y < 32 ? [2 * x, 2 * x, 2 * x] : [255, 255, 255, 2 * x])));
      expectGlass(
        sim.panel,
        paint(128, 64, (x) => (x < 64 ? BLACK : WHITE)),
      );
    }),
  );

  it(
    'keeps pure red, green and blue strokes whole on 1-bit glass',
    virtually(async () => {
      for (const dither of ['none', ...DITHERS]) {
        const { sim, display } = await open({ dither });
        await display.draw(
          paint(128, 64, (x, y) => [0, 1, 2].map((channel) => (x % 3 === 0 && y % 3 === channel ? 255 : 0))),
        );
        expectGlass(
          sim.panel,
          paint(128, 64, (x) => (x % 3 ? BLACK : WHITE)),
          dither,
        );
      }
    }),
  );

  it(
    'fixes the ordered pattern in place, so still parts cost nothing',
    virtually(async () => {
      const { display } = await open({ dither: 'ordered' });
      const scene = (left) => paint(128, 64, (x, y) => (x >= left && x < left + 4 && y < 8 ? WHITE : [100, 100, 100]));
      await display.draw(scene(10));
      await display.draw(scene(12));
      expect(display.stats.rects).to.have.length(1);
      expect(display.stats.rects[0].width).to.be.at.most(6);
    }),
  );
});
