// Image files, made here so that the tests can say what is in them.

/** A GIF of 2x1 pixels that loops over frames. Each frame is two indexes into black, red, green and blue. */
export function gif(frames) {
  const word = (value) => [value & 0xff, value >> 8];
  const text = (chars) => [...new TextEncoder().encode(chars)];
  const [clear, end] = [4, 5];
  const bytes = [
    ...[...text('GIF89a'), ...word(2), ...word(1), 0x81, 0, 0, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 255],
    ...[0x21, 0xff, 11, ...text('NETSCAPE2.0'), 3, 1, 0, 0, 0],
    ...frames.flatMap(([left, right]) => [
      ...[0x21, 0xf9, 4, 0, ...word(10), 0, 0],
      ...[0x2c, 0, 0, 0, 0, ...word(2), ...word(1), 0],
      ...[2, 2, ...word(clear | (left << 3) | (right << 6) | (end << 9)), 0],
    ]),
    0x3b,
  ];
  return new Blob([Uint8Array.from(bytes)], { type: 'image/gif' });
}

/** A JPEG whose left half is white. With `turned`, EXIF says to turn it clockwise, which puts the white at the top. */
export async function photo(width, height, turned = false) {
  const context = new OffscreenCanvas(width, height).getContext('2d', { alpha: false });
  context.fillStyle = '#fff';
  context.fillRect(0, 0, width / 2, height);
  const file = await context.canvas.convertToBlob({ type: 'image/jpeg' });
  if (!turned) return file;
  const tiff = [0x4d, 0x4d, 0, 42, 0, 0, 0, 8, 0, 1, 0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, 6, 0, 0, 0, 0, 0, 0];
  const exif = Uint8Array.of(0xff, 0xe1, 0, tiff.length + 8, ...new TextEncoder().encode('Exif\0\0'), ...tiff);
  return new Blob([file.slice(0, 2), exif, file.slice(2)], { type: 'image/jpeg' });
}

function crc32(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

/** An animated PNG of one pixel, which loops over some colours. */
export async function apng(colors) {
  const long = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
  const chunk = (type, ...data) => {
    const body = [...new TextEncoder().encode(type), ...data];
    return [...long(data.length), ...body, ...long(crc32(body))];
  };
  const bytes = [0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, ...chunk('IHDR', ...long(1), ...long(1), 8, 2, 0, 0, 0)];
  bytes.push(...chunk('acTL', ...long(colors.length), ...long(0)));
  let sequence = 0;
  for (const [i, color] of colors.entries()) {
    const stream = new Blob([Uint8Array.of(0, ...color)]).stream().pipeThrough(new CompressionStream('deflate'));
    const data = new Uint8Array(await new Response(stream).arrayBuffer());
    bytes.push(...chunk('fcTL', ...[sequence++, 1, 1, 0, 0].flatMap(long), 0, 1, 0, 10, 0, 0));
    bytes.push(...(i === 0 ? chunk('IDAT', ...data) : chunk('fdAT', ...long(sequence++), ...data)));
  }
  return new Blob([Uint8Array.from([...bytes, ...chunk('IEND')])], { type: 'image/png' });
}

/** A looping GIF of grey stripes that move, 25 times a second. It is not compressed. */
export function longGif(width, height, count) {
  const word = (value) => [value & 0xff, value >> 8];
  const text = (chars) => [...new TextEncoder().encode(chars)];
  const [clear, end] = [128, 129];
  const greys = Array.from({ length: 3 * 128 }, (_, i) => 2 * Math.floor(i / 3));
  const bytes = [...text('GIF89a'), ...word(width), ...word(height), 0x86, 0, 0, ...greys];
  bytes.push(0x21, 0xff, 11, ...text('NETSCAPE2.0'), 3, 1, 0, 0, 0);
  for (let frame = 0; frame < count; frame++) {
    bytes.push(0x21, 0xf9, 4, 0, ...word(4), 0, 0, 0x2c, 0, 0, 0, 0, ...word(width), ...word(height), 0, 7);
    // A clear code before every hundred pixels keeps each code a byte long.
    for (let at = 0; at < width * height; at += 100) {
      const length = Math.min(100, width * height - at);
      bytes.push(length + 1, clear, ...Array.from({ length }, (_, i) => (((at + i) % width) + 3 * frame) & 127));
    }
    bytes.push(1, end, 0);
  }
  bytes.push(0x3b);
  return Uint8Array.from(bytes);
}
