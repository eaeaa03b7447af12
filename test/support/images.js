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
