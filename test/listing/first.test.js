// The first listing is the one that an ordinary module and an ordinary build take.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parseListing } from '../../dist/lib/driver.js';
import { assertWorks, calls, codes, glassOf, only, sent } from '../support/listings.js';

const first = (text, id = 'ssd1306-128x64') => parseListing(text, glassOf(id))[0];
const begin = (middle, parameters = 'void') =>
  `void begin(${parameters}) {\n cmd(0xAE); cmd(0x8D); cmd(0x14);\n${middle}\n cmd(0xAF);\n}`;
const [TURNED, UPRIGHT] = ['cmd(0xA0); cmd(0xC0);', 'cmd(0xA1); cmd(0xC8);'];

describe('the first listing', () => {
  for (const test of [
    'ext ? 0x10 : 0x14',
    '!pump ? 0x10 : 0x14',
    'vcc == EXTERNAL ? 0x10 : 0x14',
    'pump ? 0x14 : 0x10',
  ]) {
    it(`has the pump on with ${test}`, () =>
      assert.equal(
        first(`void begin(void) { cmd(0xAE); cmd(0xA8); cmd(0x3F); cmd(0x8D); cmd(${test}); cmd(0xAF); }`).supply,
        'internal',
      ));
  }

  for (const branch of [
    `#ifdef TURN_OVER\n${TURNED}\n#else\n${UPRIGHT}\n#endif`,
    `#ifndef TURN_OVER\n${UPRIGHT}\n#else\n${TURNED}\n#endif`,
    `#if TURN_OVER\n${TURNED}\n#else\n${UPRIGHT}\n#endif`,
    `if (flip) { ${TURNED} } else { ${UPRIGHT} }`,
    `if (angle == 180) { ${TURNED} } else { ${UPRIGHT} }`,
  ]) {
    it(`is upright with ${branch.split(/[\n{]/)[0]}`, () =>
      assert.equal(sent(first(begin(branch))), 'AE, 8D 14, A1, C8, AF'));
  }

  it('has none of many options set', () => {
    const options = [...'ABCDEFGH'].map((name, i) => `#ifdef OPTION_${name}\ncmd(0x81); cmd(${i + 1});\n#endif`);
    assert.equal(sent(first(begin(`${UPRIGHT}\n${options.join('\n')}`))), 'AE, 8D 14, A1, C8, AF');
  });

  it('is a short table of real values, and not a long one of reset values', () => {
    const text = `const uint8_t after_reset[] = { 0xAE, 0xA0, 0xC0, 0x81, 0x7F, 0xA8, 0x3F, 0xD3, 0x00, 0xD5, 0x80, 0xDA, 0x12, 0x8D, 0x10 };
      const uint8_t init_128x64[] = { 0xA1, 0xC8, 0x8D, 0x14 };`;
    assert.equal(first(text).name, 'init_128x64');
  });
});

describe('a listing', () => {
  it('keeps the first column of an SH1107 whose pages are turned over', () => {
    assert.equal(only('AE 20 A1 C8 A8 7F D3 60 DC 00 81 2F AF', 'sh1107-64x128').definition.columnOffset, 0);
    assert.equal(only('AE 20 A1 C0 A8 4F D3 68 81 2F AF', 'sh1107-80x128').definition.columnOffset, 0);
  });

  it('joins the two arguments of a sender that does so', () => {
    const text = `void send_command(uint8_t op, uint8_t bits) { DC_LOW; send_data(op | bits); DC_HIGH; }
      void begin(void) {
        send_command(0xAE, 0); send_command(0xA0, 1); send_command(0xC8, 0);
        send_command(0x8D, 0); send_command(0x14, 0); send_command(0xAF, 0);
      }`;
    assert.equal(sent(only(text)), 'AE, A1, C8, 8D 14, AF');
  });

  it('takes its window as the sign of two segments a pixel, of one, or of other glass', async () => {
    const listing = (window, id = 'ssd1322-128x64') => only(`AE A0 16 11 CA 3F 15 ${window} 75 00 3F AF`, id);
    assert.deepEqual(codes(listing('1C 5B')), []);
    await assertWorks(listing('1C 5B').definition, 'ssd1322-128x64');
    assert.equal(listing('2C 4B').definition.doubleSegments, undefined);
    assert.ok(codes(listing('1C 5B', 'ssd1322-192x64')).includes('other-glass'));
  });

  it('leaves out a table in a block comment, whose lines have comments of their own', () => {
    const levels = Array.from({ length: 15 }, (_, i) => `cmd(${4 * i + 4}); // level`).join('\n');
    const text = `${calls('AE A8 7F 81 80 B9')}\n/*\ncmd(0xB8);\n${levels}\n*/\n${calls('AF')}`.replaceAll(
      'write_i',
      'cmd',
    );
    assert.equal(sent(only(text, 'ssd1327-128x128')), 'AE, A8 7F, 81 80, B9, AF');
  });

  it("reads the SSD1362's exchange of pairs", () => {
    const listing = only('FD 12 AE A0 C1 A8 3F AD 9E AF', 'ssd1362-256x64');
    assert.deepEqual([listing.definition.pairSwap, codes(listing)], [true, []]);
  });

  it('keeps the command after an unknown one', () => {
    for (const bytes of ['B4 B5 B6 0D', 'B4 B6 0D'])
      assert.deepEqual(
        only(calls(`AE A8 7F ${bytes} 81 80 AF`), 'ssd1327-128x128').definition.init.secondPrecharge,
        [0x0d],
      );
  });

  it('reads a member with a space after its dot', () => {
    const python = (member) =>
      `class Oled:\n    VCOM = 0xDB\n    def init(self):\n        for byte in (0xAE, 0xA8, 0x3F, ${member}, 0x40, 0x8D, 0x14, 0xAF):\n            self.write_cmd(byte)\n`;
    assert.equal(sent(only(python('self. VCOM'))), 'AE, A8 3F, DB 40, 8D 14, AF');
  });

  it('names the functions to paste, where its commands are all in them', () =>
    assert.throws(() => first('void begin(void) { Set_Clock(0x10); Set_Mux(0x1F); Set_Contrast(0xBF); }'), {
      code: 'bad-listing',
      message: /Set_Clock, Set_Mux, Set_Contrast/,
    }));

  it("is read beside another chip's code that lacks its header", () => {
    const names = [...'ABCDEFGHIJ'].map((name) => `cmd(OTHER_${name});`).join('\n');
    const text = `${begin(`${UPRIGHT} cmd(0xA8); cmd(0x3F); cmd(0x81); cmd(0x70); cmd(0xD5); cmd(0x80);`)}\nvoid other_init(void) {\n${names}\n}`;
    assert.equal(first(text).name, 'begin');
  });
});
