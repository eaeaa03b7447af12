// fontkit, which shares no code with our writer, reads the font files back.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { create } from 'fontkit';
import { FACES, fileOf } from '../../dist/lib/fonts/faces.js';
import { FACES as SOURCES } from '../../tools/fonts/families.js';
import { glyphsIn } from '../../tools/fonts/glyphs.js';

const shape = ({ advance, dots }) => [advance, [...new Set(dots.map(String))].sort()];

FACES.forEach((face, i) => {
  it(`writes ${face.family} at weight ${face.weight} with every glyph of its source`, () => {
    const font = create(Buffer.from(fileOf(face, face.characters)));
    assert.deepEqual(
      [font.ascent, -font.descent],
      [face.size, face.descent].map((px) => (px * font.unitsPerEm) / face.size),
    );
    const read = glyphsIn(face.size, [font]);
    for (const char of face.characters) assert.deepEqual(shape(read(char)), shape(SOURCES[i].glyphOf(char)), char);
  });
});

it('writes a file of just the characters of a text', () =>
  assert.deepEqual(create(Buffer.from(fileOf(FACES[0], 'Ωbab東'))).characterSet, [0x61, 0x62, 0x3a9]));
