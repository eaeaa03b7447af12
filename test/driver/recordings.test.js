// The newer chips and glass: the simulator shows each recording's picture, and the driver leaves what the recording does.
import { panels, resolvePanel } from '../../dist/lib/driver.js';
import { correct } from '../../dist/lib/setup/corrections.js';
import { onVirtualClock, virtually } from '../support/clock.js';
import { expect, expectGlass, expectNoMisuse } from '../support/expect.js';
import { noisePicture } from '../support/pictures.js';
import { open, openOn, simulate } from '../support/rig.js';
import { bytesOf, replayOn } from '../support/traces.js';

const ssd1305 = (height, columnOffset) => ({ preset: `ssd1305-128x${height}`, columnOffset });
const ssd1320 = (width, height, fields) => ({ chip: 'ssd1320', width, height, ...fields });
const TALL_SCAN = { rows: 64, rowOffset: 0x20 };

/** Each of u8g2's recordings, with the preset or definition for its glass, and the simulator's module and quirks. */
const GLASS = {
  'sh1106-72x40-wise': ['sh1106-72x40'],
  'sh1107-80x128-tk078f288': ['sh1107-80x128'],
  'sh1107-96x96-seeed': [{ chip: 'sh1107', width: 96, height: 96, segmentRemap: true, comReverse: true }],
  'sh1108-128x160': ['sh1108-128x160'],
  'sh1108-160x160': [{ chip: 'sh1108', width: 160, height: 160 }],
  'sh1122-256x64': ['sh1122-256x64'],
  'ssd1305-128x32-adafruit': [{ ...ssd1305(32, 4), ...TALL_SCAN }],
  'ssd1305-128x32-noname': [{ ...ssd1305(32, 2), ...TALL_SCAN }, { quirks: { columnShift: -2 } }],
  'ssd1305-128x64-adafruit': ['ssd1305-128x64'],
  'ssd1305-128x64-raystar': [ssd1305(64, 4), { quirks: { columnShift: 2 } }],
  'ssd1306-128x32-univision': ['ssd1306-128x32'],
  'ssd1306-64x32-1f': ['ssd1306-64x32'],
  'ssd1306-64x32-noname': [{ preset: 'ssd1306-64x32', rows: 48 }, { panel: 'ssd1306-64x32-noname' }],
  'ssd1306-64x48-er': ['ssd1306-64x48'],
  'ssd1306-96x16-er': ['ssd1306-96x16'],
  'ssd1306-96x40': [{ chip: 'ssd1306', width: 96, height: 40, columnOffset: 0, comLayout: 'sequential' }],
  'ssd1312-128x32': ['ssd1312-128x32'],
  'ssd1316-128x32': ['ssd1316-128x32'],
  'ssd1316-96x32': [{ chip: 'ssd1316', width: 96, height: 32, columnOffset: 0 }],
  'ssd1317-96x96': ['ssd1317-96x96'],
  'ssd1318-128x96': ['ssd1318-128x96'],
  'ssd1320-128x72': [ssd1320(128, 72, { columnOffset: 32, rowOffset: 0x2c, pairSwap: true })],
  'ssd1320-160x132': [ssd1320(160, 132, { rowOffset: 0x0e })],
  'ssd1320-160x32': ['ssd1320-160x32'],
  'ssd1320-160x80': ['ssd1320-160x80'],
  'ssd1322-128x64-nhd': ['ssd1322-128x64'],
  'ssd1322-256x64-zjy': ['ssd1322-256x64-zjy', { panel: 'ssd1322-256x64-zjy' }],
  'ssd1325-128x64-nhd': ['ssd1325-128x64'],
  'ssd1326-256x32-er': ['ssd1326-256x32'],
  'ssd1327-128x96-visionox': ['ssd1327-128x96'],
  'ssd1327-128x128-zjy': ['ssd1327-128x128-zjy', { panel: 'ssd1327-128x128-zjy' }],
  'ssd1327-96x96-seeed': ['ssd1327-96x96'],
  'ssd1362-256x64': ['ssd1362-256x64'],
  'ssd1362-256x64-oel1m0033we': [{ preset: 'ssd1362-256x64-iref', pairSwap: true }, { panel: 'ssd1362-256x64-oel' }],
  'ssd1363-256x128': ['ssd1363-256x128'],
};

const sizeOf = (name) => name.match(/^\w+-\d+x\d+/)[0];
const scanOf = ({ startLine, offset, rows, reverse, comLayout, segmentLayout, pump }) => ({
  startLine,
  offset,
  rows,
  reverse,
  comLayout,
  segmentLayout,
  pump,
});

/** Where the driver differs on purpose: addresses, the addressing mode, drawing commands, and an offset of 64 for 0. */
const OWN_WAY = [0x15, 0x75, 0x20, 0x21, 0x22, 0x23, 0x24, 0xb0, 0xd3];

describe("u8g2's recordings", () => {
  for (const [name, [panel, module]] of Object.entries(GLASS)) {
    it(`of ${name} give its picture, and the driver leaves the same RAM and scan`, async () => {
      const glass = { panel: sizeOf(name), bus: 'spi4', ...module };
      const theirs = simulate(glass).panel;
      const picture = await replayOn(theirs, `u8g2-${name}`);
      expectGlass(theirs, picture);

      const sim = await onVirtualClock(async () => {
        const sim = simulate(glass);
        await (await openOn(sim, { panel, bus: 'spi4' })).draw(picture);
        return sim;
      });
      const { chip } = sim.panel;
      expectGlass(sim.panel, picture);
      expect(scanOf(chip)).to.deep.equal(scanOf(theirs.chip));
      expect(chip.ram.every((cell, i) => !chip.written[i] || cell === theirs.chip.ram[i])).to.equal(true);
      expectNoMisuse(sim);
      // The SSD1306's presets mix several drivers' values.
      if (!panels[panel] || panels[panel].chip === 'ssd1306') return;
      // The SSD1312's vendors leave bit 1 of DA clear, and u8g2 sets it.
      const ownWay = panels[panel].chip === 'ssd1312' ? [...OWN_WAY, 0xda] : OWN_WAY;
      for (const [opcode, values] of theirs.chip.registers)
        if (!ownWay.includes(opcode)) expect([opcode, chip.registers.get(opcode)]).to.deep.equal([opcode, values]);
    });
  }
});

describe('glass with a second wiring', () => {
  it("shows u8g2's picture on the SH1107 that starts at line 96", async () => {
    const { panel } = simulate({ panel: 'sh1107-128x128-line96', bus: 'spi4' });
    expectGlass(panel, await replayOn(panel, 'u8g2-sh1107-128x128'));
  });

  for (const [panel, bytes] of Object.entries({
    // From SparkFun's library, and Futaba's sheet with u8g2's values for the OEL1M0033.
    'ssd1320-160x32-flex': 'D5:C2 A8:1F D3:60 A2:00 DA:12 81:5A D9:22 DB:30 AD:10 8D:01 AC:00',
    'ssd1362-256x64-iref': 'AD:9E BD:00 BC:04 BE:05',
  })) {
    it(
      `gets its vendor's registers on ${panel}`,
      virtually(async () => {
        const { registers } = (await open({ panel })).sim.panel.chip;
        for (const [opcode, value] of bytes.split(' ').map(bytesOf))
          expect([opcode, ...registers.get(opcode)]).to.deep.equal([opcode, value]);
      }),
    );
  }

  for (const panel of ['ssd1320-160x32-flex', 'ssd1327-128x128-zjy', 'ssd1362-256x64-iref']) {
    it(
      `is dark on ${panel} with the first preset, until the set-up's answer for dark glass`,
      virtually(async () => {
        const first = panels[sizeOf(panel)];
        const picture = noisePicture(panel, first, 1);
        const glassWith = async (definition) => {
          const sim = simulate({ panel, bus: 'spi3' });
          await (await openOn(sim, { panel: definition, bus: 'spi3' })).draw(picture);
          return sim.panel;
        };
        const { data } = (await glassWith(first)).picture();
        expect(data.some((value, i) => i % 4 < 3 && value > 31)).to.equal(false);
        const corrected = correct(first, 'dark', first).panel;
        expectGlass(await glassWith(corrected), picture);
        expect(correct(corrected, 'dark', first)).to.equal(undefined);
      }),
    );
  }
});

describe("luma.oled's recordings", () => {
  for (const name of ['ssd1325-128x64', 'ssd1362-256x64', 'ssd1363-256x128']) {
    it(`of ${name} give its greys`, async () => {
      const { panel } = simulate({ panel: name, bus: 'spi4' });
      expectGlass(panel, await replayOn(panel, `luma-${name}`));
    });
  }
});

describe('a preset', () => {
  it(
    "has u8g2's reference for the SSD1315, and Adafruit's currents for the SSD1331",
    virtually(async () => {
      const sent = async (panel, ...opcodes) => {
        const { registers } = (await open({ panel })).sim.panel.chip;
        return opcodes.flatMap((opcode) => registers.get(opcode));
      };
      expect(await sent('ssd1315-128x64', 0xad)).to.deep.equal([0x10]);
      expect(await sent('ssd1331-96x64', 0x87, 0x81, 0x82, 0x83)).to.deep.equal([0x06, 0x91, 0x50, 0x7d]);
      // Stored definitions rely on the chips' own defaults.
      const sim = simulate({ panel: 'ssd1331-96x64' });
      await openOn(sim, { panel: { chip: 'ssd1331', width: 96, height: 64 } });
      expect(sim.panel.chip.registers.get(0x87)).to.deep.equal([0x0f]);
    }),
  );

  it(
    'drives all 39 rows of an SSD1316, and never sends it a contrast of 0',
    virtually(async () => {
      const sim = simulate({ panel: 'ssd1316-128x39' });
      const display = await openOn(sim, { panel: { chip: 'ssd1316', width: 128, height: 39 }, contrast: 0 });
      const picture = noisePicture('ssd1316', display, 1);
      await display.draw(picture);
      expectGlass(sim.panel, picture);
      for (const byte of [0x23, 0x20, 0xd6, 0x01]) sim.panel.chip.receive(false, byte);
      await display.refresh();
      expectGlass(sim.panel, picture);
      expectNoMisuse(sim);
    }),
  );

  it('offers only the buses of an SSD1325, whose saved definitions still open', () => {
    expect(panels['ssd1325-128x64'].buses).to.have.keys('spi4', '8080', '6800');
    expect(resolvePanel({ chip: 'ssd1325', width: 128, height: 64, buses: { i2c: 400_000 } }).buses).to.have.keys(
      'i2c',
    );
  });

  for (const panel of ['ssd1325-128x64', 'ssd1327-128x128', 'ssd1331-96x64']) {
    it(
      `stops a scroll that was left running on ${panel}`,
      virtually(async () => {
        const { sim, display } = await open({ panel });
        const picture = noisePicture(panel, display, 1);
        await display.draw(picture);
        sim.panel.chip.receive(false, 0x2f);
        await display.refresh();
        expectGlass(sim.panel, picture);
      }),
    );
  }

  for (const panel of Object.keys(panels)) {
    it(
      `brings ${panel} back from upset registers with a refresh`,
      virtually(async () => {
        const { sim, display } = await open({ panel, bus: Object.keys(panels[panel].buses)[0] });
        const picture = noisePicture(panel, display, 1);
        await display.draw(picture);
        for (let seed = 1; seed <= 3; seed++) {
          sim.panel.corruptRegisters(seed);
          await display.refresh();
          expectGlass(sim.panel, picture);
        }
      }),
    );
  }
});
