// Reading the demo's page.
import assert from 'node:assert/strict';
import { eventually } from './eventually.js';

/** The lit pixels on a canvas, and a sum that changes with the picture. */
export const look = (page, selector = '#module canvas') =>
  page.$eval(selector, (canvas) => {
    const pixels = new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    const lit = [...pixels.keys()].filter((at) => pixels[at] << 8);
    return { width: canvas.width, lit: lit.length, sum: lit.reduce((sum, at) => sum + at, 0) };
  });
export const isLit = (page, selector) => eventually(async () => assert.ok((await look(page, selector)).lit > 20));
export const isDark = (page) => eventually(async () => assert.equal((await look(page)).lit, 0));
export const says = (page, selector, pattern) =>
  eventually(async () => assert.match(await page.$eval(selector, (node) => node.textContent), pattern));

export async function changes(page, action, selector) {
  await isLit(page, selector);
  const before = await look(page, selector);
  await action?.();
  await eventually(async () => {
    const now = await look(page, selector);
    assert.ok(now.lit > 0 && now.sum !== before.sum);
  });
}
