const folder = new URL('../fixtures/traces/', import.meta.url);

export const load = (path) => fetch(new URL(path, folder));
export const bytesOf = (hex) => Uint8Array.from(hex.match(/\w\w/g) ?? [], (pair) => parseInt(pair, 16));

/** Plays a controller's recording into a simulated panel. Returns the picture that the recorded driver was asked for. */
export async function replayOn(panel, name) {
  const { steps, picture } = await (await load(`controllers/${name}.json`)).json();
  for (const { dc, hex } of steps) for (const byte of bytesOf(hex)) panel.chip.receive(dc === 1, byte);
  const bitmap = await createImageBitmap(await (await load(`controllers/${picture}`)).blob());
  const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
  context.drawImage(bitmap, 0, 0);
  return context.getImageData(0, 0, bitmap.width, bitmap.height);
}
