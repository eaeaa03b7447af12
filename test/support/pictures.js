/** Seeded numbers from 0 up to `limit`. */
export function seeded(seed) {
  let state = (seed + 0x6d2b79f5) | 0;
  return (limit) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * limit);
  };
}

export const BLACK = [0, 0, 0];
export const WHITE = [255, 255, 255];

export function paint(width, height, colorAt) {
  const data = new Uint8ClampedArray(width * height * 4);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const [red, green, blue, alpha = 255] = colorAt(x, y);
      data[at] = red;
      data[at + 1] = green;
      data[at + 2] = blue;
      data[at + 3] = alpha;
    }
  }
  return { width, height, data };
}

export function pixel({ width, data }, x, y) {
  const at = 4 * (y * width + x);
  return [data[at], data[at + 1], data[at + 2]];
}

const widen = (level, bits) => (level << (8 - bits)) | (level >> (2 * bits - 8));

/** A random colour that the module can show exactly. */
function exactColor(panel, random, color = 'rgb565') {
  const edge = color === 'rgb666' ? 6 : 5;
  if (/^ssd13[35]1/.test(panel)) return [edge, 6, edge].map((bits) => widen(random(1 << bits), bits));
  const level = /^(ssd13[26]|sh1122)/.test(panel) ? 17 * random(16) : 255 * random(2);
  return [level, level, level];
}

export function noisePicture(panel, { width, height }, seed, color) {
  const random = seeded(seed);
  return paint(width, height, () => exactColor(panel, random, color));
}

/** A copy with a few random boxes of noise. */
export function scribble(panel, picture, seed, color) {
  const random = seeded(seed);
  const { width, height } = picture;
  const data = picture.data.slice();
  for (let boxes = 1 + random(5); boxes > 0; boxes--) {
    const [left, top] = [random(width), random(height)];
    const [right, bottom] = [Math.min(width, left + 1 + random(24)), Math.min(height, top + 1 + random(24))];
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) data.set(exactColor(panel, random, color), 4 * (y * width + x));
    }
  }
  return { width, height, data };
}

/** The picture as upright glass shows it: mirrored, then turned clockwise. */
export function turned(picture, rotation = 0, mirror = false) {
  let result = mirror
    ? paint(picture.width, picture.height, (x, y) => pixel(picture, picture.width - 1 - x, y))
    : picture;
  for (let quarter = 0; quarter < rotation / 90; quarter++) {
    const before = result;
    result = paint(before.height, before.width, (x, y) => pixel(before, y, before.height - 1 - x));
  }
  return result;
}

/** Describes the first difference, or gives '' if there is none. */
export function difference(actual, expected) {
  if (actual.width !== expected.width || actual.height !== expected.height) {
    return `size ${actual.width}x${actual.height}, not ${expected.width}x${expected.height}`;
  }
  for (let at = 0; at < actual.data.length; at++) {
    if (at % 4 === 3 || actual.data[at] === expected.data[at]) continue;
    const [x, y] = [(at >> 2) % actual.width, Math.floor((at >> 2) / actual.width)];
    return `pixel ${x},${y} is ${pixel(actual, x, y)}, not ${pixel(expected, x, y)}`;
  }
  return '';
}

/** Smoothed edges may differ by this much in a channel. A pixel that is out of place differs by far more. */
const TOLERANCE = 40;

/**
 * The first few places where the RGBA bytes of glass 128 pixels wide differ from a screenshot's. The glass has crisp text
 * where the browser blurs it, so a pixel may instead match a part of its place in a screenshot `threeTimes` as large.
 */
export function wrongPixels(glass, screenshot, threeTimes) {
  const wrong = [];
  for (let at = 0; at < glass.length; at += 4) {
    const [x, y] = [(at >> 2) % 128, at >> 9];
    const matches = (other, there) => [0, 1, 2].every((i) => Math.abs(glass[at + i] - other[there + i]) <= TOLERANCE);
    const matchesPart = (dy) => [0, 1, 2].some((dx) => matches(threeTimes, 4 * ((3 * y + dy) * 384 + 3 * x + dx)));
    if (!matches(screenshot, at) && !(threeTimes && [0, 1, 2].some(matchesPart))) wrong.push(`${x},${y}`);
  }
  return wrong.slice(0, 8);
}

export function litPixels({ data }) {
  let count = 0;
  for (let at = 0; at < data.length; at += 4) if (data[at] || data[at + 1] || data[at + 2]) count++;
  return count;
}

/** A still scene with a sensor's noise of 2 levels, and a small white square that crosses it. */
export function cameraScene(width, height, count) {
  const random = seeded(3);
  const gauss = () => Math.sqrt(-2 * Math.log((1 + random(1e6)) / 1e6)) * Math.cos((2 * Math.PI * random(1e6)) / 1e6);
  const ground = (x, y) => [40 + x, 110 + 70 * Math.sin(x / 9) * Math.cos(y / 7), 200 - y];
  return Array.from({ length: count }, (_, t) =>
    paint(width, height, (x, y) =>
      (x >= 2 * t && x < 2 * t + 8 && y >= 24 && y < 32 ? WHITE : ground(x, y)).map((value) =>
        Math.round(value + 2 * gauss()),
      ),
    ),
  );
}
