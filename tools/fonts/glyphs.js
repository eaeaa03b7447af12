// A glyph is its advance and its lit dots, in pixels. Row 0 stands on the baseline, and rows count upwards.
import { fileURLToPath } from 'node:url';
import { openSync } from 'fontkit';

export const span = (first, last) =>
  String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

function isInside(outlines, x, y) {
  let winding = 0;
  for (const points of outlines) {
    points.forEach(([fromX, fromY], i) => {
      const toY = points[(i + 1) % points.length][1];
      if (fromX > x && fromY > y !== toY > y) winding += Math.sign(toY - fromY);
    });
  }
  return winding !== 0;
}

const inPackage = (file) => openSync(fileURLToPath(new URL(`../../node_modules/${file}`, import.meta.url)));

/** Reads a pixel font of `size` pixels from files in npm packages. */
export const readFont = (size, ...files) => glyphsIn(size, files.map(inPackage));

/** Gives a function from a character to its glyph in the first of fontkit's `fonts` that has it. */
export function glyphsIn(size, fonts) {
  return (char) => {
    const code = char.codePointAt(0);
    const font = fonts.find((font) => font.hasGlyphForCodePoint(code));
    if (!font) return undefined;
    // The tabular digits become the only ones, since a canvas cannot ask for a font feature.
    const glyph = /\d/.test(char) ? font.layout(char, ['tnum']).glyphs[0] : font.glyphForCodePoint(code);
    const unit = font.unitsPerEm / size;
    const outlines = [];
    for (const { command, args } of glyph.path.commands) {
      if (command === 'moveTo') outlines.push([]);
      if (args.length > 0) outlines.at(-1).push(args.slice(-2).map((value) => value / unit));
    }
    const dots = [];
    for (let x = -2; x < 2 * size; x++)
      for (let y = -4; y < size + 4; y++) if (isInside(outlines, x + 0.5, y + 0.5)) dots.push([x, y]);
    return { advance: Math.round(glyph.advanceWidth / unit), dots };
  };
}

/** A glyph from rows of # and ., top first, with a blank column after it. */
export function drawn(picture, bottom = 0) {
  const rows = picture.split(' ').reverse();
  const dots = rows.flatMap((row, y) => [...row].flatMap((mark, x) => (mark === '#' ? [[x, y + bottom]] : [])));
  return { advance: rows[0].length + 1, dots };
}

export function boundsOf({ dots }) {
  const [xs, ys] = [0, 1].map((axis) => dots.map((dot) => dot[axis]));
  return { left: Math.min(...xs), right: Math.max(...xs), bottom: Math.min(...ys), top: Math.max(...ys) };
}

const hasDot = ({ dots }, x, y) => dots.some((dot) => dot[0] === x && dot[1] === y);

export const moved = ({ advance, dots }, dx, dy) => ({ advance, dots: dots.map(([x, y]) => [x + dx, y + dy]) });

/** Taller, by doubling some rows. */
export const stretched = ({ advance, dots }, ...rows) => ({
  advance,
  dots: dots.flatMap(([x, y]) => {
    const to = y + rows.filter((row) => row < y).length;
    return (rows.includes(y) ? [to, to + 1] : [to]).map((y) => [x, y]);
  }),
});

/** Strokes become two pixels wide. Bars thicken towards the middle, where that closes no gap. */
export function emboldened(glyph) {
  const { top } = boundsOf(glyph);
  const bars = glyph.dots.flatMap(([x, y]) => {
    const step = y > top / 2 ? -1 : 1;
    const inBar = hasDot(glyph, x - 1, y) || hasDot(glyph, x + 1, y);
    return inBar && y >= 0 && !hasDot(glyph, x, y + 2 * step) && !hasDot(glyph, x, y + 3 * step) ? [[x, y + step]] : [];
  });
  const dots = [...glyph.dots, ...bars];
  return { advance: glyph.advance + 1, dots: [...dots, ...dots.map(([x, y]) => [x + 1, y])] };
}

/** `base`, with the mark that `sample` has above or below the letter `plain`. */
export function accented(base, sample, plain) {
  const [letter, target] = [boundsOf(plain), boundsOf(base)];
  const mark = { dots: sample.dots.filter(([, y]) => y > letter.top || y < letter.bottom) };
  if (mark.dots.length === 0) return undefined;
  const { left, right, bottom } = boundsOf(mark);
  const dx = Math.round((target.left + target.right - left - right) / 2);
  const dy = bottom > letter.top ? target.top - letter.top : 0;
  return { advance: base.advance, dots: [...base.dots, ...moved(mark, dx, dy).dots] };
}
