import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import Ajv from 'ajv';
import { panels, parseDefinition, resolvePanel, stringifyDefinition } from '../../dist/lib/driver.js';
import { difference, noisePicture } from '../support/pictures.js';
import { openOn, simulate } from '../support/rig.js';

const stored = (name) => readFileSync(`test/fixtures/stored/${name}.json`, 'utf8');
const valid = new Ajv({ strict: false }).compile(JSON.parse(readFileSync('panel.schema.json', 'utf8')));
const SSD1306 = { preset: 'ssd1306-128x64' };

describe('a definition', () => {
  it('saves and loads for every preset, and fits the schema', () => {
    for (const [id, panel] of Object.entries(panels)) {
      assert.deepEqual(parseDefinition(stringifyDefinition(id)), panel);
      assert.ok(valid(JSON.parse(stringifyDefinition(id))), JSON.stringify(valid.errors));
    }
  });

  it('that was stored whole in version 1 loads with every field', () => {
    const { version, ...fields } = JSON.parse(stored('definition-v1-whole'));
    assert.equal(version, 1);
    assert.deepEqual(
      { ...parseDefinition(stored('definition-v1-whole')), ...fields },
      parseDefinition(stored('definition-v1-whole')),
    );
  });

  it('that was stored short in version 1 keeps its defaults', () => {
    const { columnOffset, rowOffset, rows, segmentRemap, comReverse, comLayout, init } = parseDefinition(
      stored('definition-v1-short'),
    );
    assert.deepEqual(
      [columnOffset, rowOffset, rows, segmentRemap, comReverse, comLayout, init],
      [30, 12, 40, true, true, 'alternating', { contrast: [0x40] }],
    );
    assert.ok(valid(JSON.parse(stored('definition-v1-short'))));
  });

  it('loads the same however an editor saved it', () => {
    const text = stored('definition-v1-whole');
    const windows = text.replaceAll('\n', '\r\n');
    const utf16 = (text) => Buffer.from(text, 'utf16le');
    const files = [
      `\ufeff${text}`,
      Buffer.from(`\ufeff${windows}`),
      utf16(`\ufeff${windows}`),
      utf16(`\ufeff${text}`).swap16(),
      utf16(text),
    ];
    for (const file of files) assert.deepEqual(parseDefinition(file), parseDefinition(text));
  });

  for (const [field, overrides, real] of [
    ['columnOffset', { preset: 'sh1106-128x64', columnOffset: 0 }, { quirks: { columnShift: -2 } }],
    ['rowOffset', { preset: 'sh1107-128x128', width: 64, rowOffset: 0x60 }, { panel: 'sh1107-64x128' }],
    ['comLayout', { ...SSD1306, comLayout: 'Sequential' }, { quirks: { comLayout: 'sequential' } }],
    ['colorOrder', { preset: 'ssd1331-96x64', colorOrder: 'bgr' }, { quirks: { bgr: true } }],
    ['pageModeOnly', { ...SSD1306, pageModeOnly: true }, { quirks: { pageModeOnly: true } }],
  ]) {
    it(`overrides a preset's ${field}`, async () => {
      const sim = simulate({ panel: overrides.preset, ...real });
      const display = await openOn(sim, { panel: overrides });
      const picture = noisePicture(overrides.preset, display, 1);
      await display.draw(picture);
      assert.deepEqual([difference(sim.panel.picture(), picture), sim.misuse], ['', []]);
      await display.close();
    });
  }

  it("overrides a preset's init values, and keeps the others", async () => {
    const sim = simulate({ panel: 'ssd1315-72x40' });
    const display = await openOn(sim, { panel: { preset: 'ssd1315-72x40', init: { contrast: '0x33' } } });
    await display.draw(noisePicture('ssd1315', display, 1));
    assert.deepEqual(
      [sim.panel.contrast, difference(sim.panel.picture(), noisePicture('ssd1315', display, 1))],
      [0.2, ''],
    );
    await display.close();
  });
});

describe('a mistake in a definition', () => {
  for (const [definition, words] of [
    [{ ...SSD1306, comLayout: 'zigzag' }, /"comLayout".*sequential, alternating/],
    [{ ...SSD1306, colOffset: 2 }, /"colOffset".*Did you mean/],
    [{ ...SSD1306, rows: 8 }, /"rows".*16 to 64/],
    [{ ...SSD1306, flipX: 'yes' }, /"flipX".*true or false/],
    [{ ...SSD1306, init: { gamma: 1 } }, /"init.gamma".*contrast/],
    [{ ...SSD1306, init: { contrast: 300 } }, /"init.contrast".*0 to 255/],
    [{ preset: 'ssd1351-128x128', init: { greyTable: [1, 2] } }, /"init.greyTable".*63 bytes/],
    [{ chip: 'ssd1306', width: 128 }, /"height" is missing/],
    [{ chip: 'st7735', width: 128, height: 64 }, /"chip".*ssd1305, ssd1306/],
    [{ ...SSD1306, version: 2 }, /"version" is 2.*update/],
    [JSON.parse('{"preset": "ssd1306-128x64", "__proto__": {}}'), /"__proto__"/],
  ]) {
    it(`is named in ${JSON.stringify(definition)}, and the schema refuses it too`, () => {
      assert.throws(
        () => resolvePanel(definition),
        ({ code, message, remedy }) => code === 'bad-definition' && words.test(`${message} ${remedy}`),
      );
      assert.equal(valid(definition), false);
    });
  }

  it('is named in a file that is no JSON object, or is too large', () => {
    for (const [file, message] of [
      ['{"preset": ', /not JSON/],
      ['[]', /not a JSON object/],
      [new Uint8Array(1_000_001), /1 MB/],
    ])
      assert.throws(() => parseDefinition(file), { code: 'bad-definition', message });
  });
});

describe('a definition as people type it', () => {
  const CLEAN =
    '{\n  "preset": "sh1106-128x64",\n  "name": "Hall // A",\n  "flipX": true,\n  "init": { "contrast": [128] }\n}';
  const curl = (text, open, close) => text.replace(/"(.*?)"/g, `${open}$1${close}`);
  const TYPED = {
    comments: CLEAN.replace('{\n', '// Ours.\n{ /* "x": 1,\n */').replace('true,', "true, // it's mirrored"),
    'trailing commas': CLEAN.replace('128] }', '128,], },'),
    'bare keys': CLEAN.replace(/"(\w+)":/g, '$1:'),
    'single quotes': curl(CLEAN, "'", "'"),
    'curly quotes': curl(CLEAN, '“', '”'),
    'curly single quotes': curl(CLEAN, '‘', '’'),
    'German quotes': curl(CLEAN, '„', '“'),
    'quotes that are half curled': curl(CLEAN, '"', '”'),
    'unquoted hex': CLEAN.replace('[128]', '0x80'),
    'no-break spaces': CLEAN.replace(/(?<=[\n:{] *) /g, '\u00a0'),
    'a code fence': `\`\`\`json\n${CLEAN}\n\`\`\`\n`,
    'escapes beside a comment': `${CLEAN.replace('Hall //', '\\u0048all \\/\\/')} // end`,
  };
  for (const [what, text] of Object.entries(TYPED))
    it(`reads with ${what}`, () => assert.deepEqual(parseDefinition(text), parseDefinition(CLEAN)));

  it('keeps quotes and comment marks that are inside text', () => {
    const nameIn = (name) => parseDefinition(`{ preset: 'ssd1306-128x64', name: ${name}, }`).name;
    assert.deepEqual([`"the “big”, old one /* x */"`, `'a "b" \\'c\\''`, '‘Zoë’s’'].map(nameIn), [
      'the “big”, old one /* x */',
      `a "b" 'c'`,
      'Zoë’s',
    ]);
  });

  for (const [text, message] of [
    [CLEAN.replace('true,', 'true'), /line 5, column 3 has ""init".* a comma or }/],
    [CLEAN.replace('true', 'yes'), /line 4, column 12 has "yes,"/],
    [CLEAN.replace('"flipX":', '"flipX" ='), /line 4, column 11 .* a colon/],
    [`\`\`\`\n${CLEAN.slice(0, -2)}`, /line 6, column 32 has the end/],
    [`${CLEAN}}`, /line 6, column 2/],
    ['['.repeat(900_000), /line 1, column 21/],
  ])
    it(`gets its place for ${message.source}`, () =>
      assert.throws(() => parseDefinition(text), { code: 'bad-definition', message }));
});

describe('a definition that would garble common glass', () => {
  async function warningsOf(t, panel) {
    const warn = t.mock.method(console, 'warn', () => {});
    const display = await openOn(simulate({}), { panel });
    await display.close();
    const said = warn.mock.calls.map((call) => call.arguments[0]);
    assert.equal(/warning/.test(display.diagnostics()), said.length > 0);
    return said;
  }

  for (const [definition, words] of [
    [{ ...SSD1306, height: 32 }, /rows, comLayout.*"ssd1306-128x32"/],
    [{ chip: 'ssd1306', width: 128, height: 32 }, /comLayout.*"ssd1306-128x32"/],
    [parseDefinition('{ chip: "ssd1306", width: 96, height: 16 }'), /columnOffset.*"ssd1306-96x16"/],
    [{ chip: 'ssd1306', width: 72, height: 40 }, /reference.*"ssd1306-72x40"/],
    [{ ...SSD1306, height: 40 }, /rows.*"chip": "ssd1306"/],
  ])
    it(`is warned of, as ${words.source}`, async (t) => {
      const said = await warningsOf(t, definition);
      assert.equal(said.length, 1);
      assert.match(said[0], words);
    });

  it('keeps its meaning', () => {
    const { rows, comLayout } = resolvePanel({ ...SSD1306, height: 32 });
    assert.deepEqual([rows, comLayout], [64, 'alternating']);
  });

  it('is not warned of once the fields are set, or where the defaults are right', async (t) => {
    for (const definition of [
      { chip: 'ssd1306', width: 128, height: 32, comLayout: 'alternating' },
      { chip: 'ssd1306', width: 128, height: 64 },
      parseDefinition(stringifyDefinition({ ...SSD1306, height: 32 })),
    ])
      assert.deepEqual(await warningsOf(t, definition), []);
  });
});
