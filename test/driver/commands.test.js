import assert from 'node:assert/strict';
import { it } from 'node:test';
import ts from 'typescript';

const FILE = 'src/controllers/trial.ts';

/** A line each, as a new chip would write them. */
const RIGHT = ["map(send) { send('multiplex', 63); send('scrollStop'); }", 'registers: { contrast: [1], clock: null }'];
const WRONG = [
  "map(send) { send('multiplx', 63); }",
  "map(send) { send('multiplex'); }",
  "map(send) { send('columnRange', 0); }",
  "map(send) { send('scrollStop', 1); }",
  'registers: { contrat: [1] }',
  'registers: { contrast: [1, 2] }',
  "brightness: { register: 'current', min: 0, max: 15 }",
  'addressing: { window: byWindowThenWrite }',
];

it('a misspelt command, or a wrong number of values, does not compile', () => {
  const imports = `import { defineChip } from './chip.js'; import { ssd1306 } from './ssd1306.js'; import { byWindowThenWrite } from './addressing.js';`;
  const lines = [imports, ...[...RIGHT, ...WRONG].map((part) => `defineChip({ ...ssd1306, ${part} });`)];
  const options = { strict: true, noEmit: true, target: ts.ScriptTarget.ES2022, lib: ['lib.es2023.d.ts'], types: [] };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name.endsWith(FILE) ? lines.join('\n') : readFile(name));
  const program = ts.createProgram([FILE], options, host);
  const source = program.getSourceFile(FILE);
  const refused = program
    .getSemanticDiagnostics(source)
    .map(({ start }) => source.getLineAndCharacterOfPosition(start).line);
  assert.deepEqual(
    [...new Set(refused)],
    WRONG.map((_, i) => 1 + RIGHT.length + i),
  );
});
