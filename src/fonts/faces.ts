import { glyphOf, type PixelFace } from './bitmap.js';
import { FACES } from './faces.data.js';
import { trueTypeOf } from './truetype.js';

export { FACES };

/** A font file with those of the characters in `text` that the face has. */
export function fileOf(face: PixelFace, text: string): Uint8Array<ArrayBuffer> {
  const characters = [...new Set(text)].filter((char) => glyphOf(face, char)).sort();
  return trueTypeOf(
    { ...face, bold: parseInt(face.weight) > 400 },
    characters.map((char) => [char.charCodeAt(0), glyphOf(face, char)!]),
  );
}

/** Gives the page the `oled-*` families. Made from bytes, they are ready at once and need no `font-src` in a policy. */
export function registerFonts(): void {
  const fonts = globalThis.document?.fonts;
  if (fonts)
    for (const face of FACES)
      fonts.add(new FontFace(face.family, fileOf(face, face.characters), { weight: face.weight }));
}
