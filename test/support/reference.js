// Holds a page's glass to what plain markup gives on a second panel in that page.
import assert from 'node:assert/strict';
import { eventually } from './eventually.js';

function compare(markup, attributes) {
  const glass = (window.sims?.[0] ?? window.simulator).panel.picture();
  if (window.reference?.markup !== markup) {
    window.reference?.remove();
    const holder = document.createElement('div');
    holder.innerHTML = `<oled-panel panel="ssd1306-128x64" content="html" ${attributes}>${markup}</oled-panel>`;
    window.reference = Object.assign(document.body.appendChild(holder.firstChild), { markup });
  }
  const expected = window.reference.snapshot().data;
  return {
    lit: expected.some((value, i) => value && i % 4 === 0),
    same: expected.every((value, i) => value === glass.data[i]),
  };
}

export const showsMarkup = (page, markup, attributes = '') =>
  eventually(async () =>
    assert.deepEqual(await page.evaluate(compare, markup, attributes), { lit: true, same: true }, markup),
  );
