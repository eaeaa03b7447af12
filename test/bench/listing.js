import { parseListing } from '../../dist/lib/driver.js';

/** Each is repeated to fill the text. */
export const HARD_TEXTS = {
  calls: 'write_i(0xA8); write_i(0x3F); // rows\n',
  'bare hex': 'AE D5 80 A8 3F 81 7F AF ',
  'open brackets': 'f(',
  'open comments': '/* ',
  'calls in one comment': '// a write_i(0x81); ',
  'helpers that call helpers': 'void a() { b(); b(); b(); } void b() { a(); a(); write_i(0xA1); }\n',
  arrays: 'a = {0xA1}; ',
  branches: 'if (a) write_i(0xA1); else write_i(0xA0); cmd(b ? 1 : 2);\n',
  'nested branches': 'if (a) { ',
  'nested #if': '#if A\nwrite_i(0xA1);\n',
  loops: 'void f() { for (;;) for (;;) write_i(t[i++]); }\n',
  'Python loops': 'for a in (0xA8, 0x3F):\n    cmd(a)\n',
  sums: 'a = a + 1 + ',
  'one table': '0xA8, 1, 0x3F, ',
  spaces: ' ',
};

export function timeListing(piece, size) {
  const text = piece.repeat(size / piece.length);
  const start = performance.now();
  try {
    parseListing(text, { chip: 'ssd1306', width: 128, height: 64 });
  } catch (error) {
    if (error.code !== 'bad-listing') throw error;
  }
  return performance.now() - start;
}
