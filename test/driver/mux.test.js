import { describeWiring } from '../../dist/lib/driver.js';
import { virtually } from '../support/clock.js';
import { expectError, expectGlass, expectNoMisuse } from '../support/expect.js';
import { noisePicture } from '../support/pictures.js';
import { label, MAIN_LINKS, openOn, simulate } from '../support/rig.js';

const panel = 'ssd1306-64x32';
const noise = (seed) => noisePicture(panel, { width: 64, height: 32 }, seed);

/** A panel at 0x3C in each of some places, and a display on each. */
async function wall(link, places, before) {
  const sim = simulate({ ...link, panel, ...places[0] });
  const panels = [sim.panel, ...places.slice(1).map((place) => sim.addPanel({ panel, ...place }))];
  before?.(sim);
  const displays = await Promise.all(places.map((place) => openOn(sim, { ...link, panel, ...place })));
  const draw = (seed) => Promise.all(displays.map((display, i) => display.draw(noise(seed + i))));
  const expectOwn = (seed) => panels.forEach((glass, i) => expectGlass(glass, noise(seed + i), `panel ${i}`));
  return { sim, displays, draw, expectOwn };
}

const channels = (...numbers) => numbers.map((muxChannel) => ({ muxChannel }));

describe('panels behind a multiplexer', () => {
  for (const link of [...MAIN_LINKS.filter(({ bus }) => bus === 'i2c'), { bridge: 'ch347f' }]) {
    it(
      `each keep their own picture on ${label(link)}, whatever the multiplexer does`,
      virtually(async (clock) => {
        const { sim, draw, expectOwn } = await wall(link, channels(0, 1, 2, 3, 4, 5, 6, 7), ({ faults }) =>
          faults.setMuxChannels(0xff),
        );
        for (const [seed, open] of [
          [0, 0],
          [10, 0xff],
          [20, 0b1010],
        ]) {
          sim.faults.setMuxChannels(open);
          await draw(seed);
          expectOwn(seed);
        }
        expectNoMisuse(sim);
        sim.faults.removeMux();
        await expectError(() => draw(30), 'no-mux', '0x70', 'TCA9548A');
        sim.faults.removeMux(false);
        await clock.sleep(30_000);
        expectOwn(30);
      }),
    );
  }

  it(
    'share a bus with a second multiplexer, and with a panel at another address',
    virtually(async () => {
      const { sim, draw, expectOwn } = await wall({}, [
        { muxChannel: 1 },
        { muxChannel: 1, muxAddress: 0x71 },
        { address: 0x3d },
      ]);
      await draw(1);
      expectOwn(1);
      await expectError(() => openOn(sim, { panel, address: 0x3c }), 'device-busy');
      await expectError(() => openOn(sim, { panel, muxChannel: 1, address: 0x3c }), 'device-busy');
      await expectError(() => openOn(sim, { panel, muxChannel: 2, address: 0x3c }), 'no-answer', 'channel 2');
      await draw(5);
      expectOwn(5);
    }),
  );

  it('refuse options that make no sense', async () => {
    const describe = (options) => () => describeWiring({ panel, bridge: 'ft232h', ...options });
    await expectError(describe({ muxChannel: 8 }), 'bad-option', '0, 1, 2');
    await expectError(describe({ muxAddress: 0x71 }), 'bad-option', 'muxChannel');
    await expectError(describe({ muxChannel: 0, muxAddress: 0x3c }), 'bad-option', '0x70 to 0x77');
    await expectError(describe({ muxChannel: 0, bus: 'spi4' }), 'bad-option', 'i2c');
  });
});
