import { setTimeout as sleep } from 'node:timers/promises';
import { FACES, fileOf } from '../../dist/lib/fonts/faces.js';
import { median, panelWith, withPage, withPages } from './page.js';

const STYLE = `<style>
  .dash { display: grid; grid-template-columns: 1fr 1fr; text-align: center }
  .dash header { grid-column: span 2; display: flex; gap: 3px; border-bottom: 1px solid }
  .dash time { margin-left: auto }
  .dash b { display: block; font: bold 12px oled-12 }
  .dash progress { grid-column: span 2; width: 100%; height: 9px }
</style>`;

/** A usual dashboard: twelve elements and two fonts. */
const DASHBOARD = `<div class="dash">
  <header><svg width="7" height="10" fill="currentColor"><path d="M2 0h3v6h2v4H0V6h2z"/></svg><span>Greenhouse</span><time>14:07</time></header>
  <div>Temp<b>21.4 °C</b></div><div>Humidity<b>58%</b></div><progress value="0.58"></progress>
</div>`;

export const htmlPanel = (times = 1, attributes = '') =>
  STYLE + panelWith(DASHBOARD.repeat(times), `content="html" ${attributes}`);

const CHANGES = 25;
const PASSES = 9;

const untilSent = () => window.nextFrame(document.querySelector('oled-panel'));

/** Makes some changes, with a rest before each, and gives the wait for each. */
async function makeChanges(first, count) {
  const waits = [];
  // No reading repeats, since the browser would have its image in a cache.
  for (let reading = first; reading < first + count; reading++) {
    await new Promise((resolve) => setTimeout(resolve, 45));
    const start = performance.now();
    document.querySelector('b').textContent = `${(reading / 10).toFixed(1)} °C`;
    await window.finish();
    waits.push(performance.now() - start);
  }
  return waits;
}

/** Times each page, in turns, so that a slow spell of the machine falls on all alike. */
export function timeChanges() {
  const cases = {
    snapdom: snapdomCase(),
    ours: [htmlPanel(1, 'no-preview'), untilSent],
    previewed: [htmlPanel(), untilSent],
    tenfold: [htmlPanel(10, 'no-preview'), untilSent],
  };
  const run = async (pages) => {
    const results = pages.map(() => ({ passes: [], waits: [] }));
    await sleep(1000);
    for (const [i, [, finish]] of Object.values(cases).entries())
      await pages[i].page.evaluate(`window.finish = ${finish}`);
    for (let pass = 0; pass <= PASSES; pass++) {
      for (const [i, { page, cpuMs }] of pages.entries()) {
        const before = await cpuMs();
        const waits = await page.evaluate(makeChanges, 300 + pass * CHANGES, CHANGES);
        // The first pass warms up.
        if (pass === 0) continue;
        results[i].passes.push(((await cpuMs()) - before) / CHANGES);
        results[i].waits.push(...waits);
      }
    }
    const summary = ({ passes, waits }) => ({
      cpuMs: median(passes),
      delayMs: median(waits),
      longestMs: Math.max(...waits),
    });
    return Object.fromEntries(Object.keys(cases).map((name, i) => [name, summary(results[i])]));
  };
  return withPages(
    Object.values(cases).map(([html]) => html),
    run,
  );
}

/** As far as RGBA pixels, with the dashboard's two fonts cut down to ASCII. */
function snapdomCase() {
  const rules = [FACES[1], FACES[3]].map((face) => {
    const ascii = Buffer.from(fileOf(face, `${face.characters.slice(0, 95)}°`)).toString('base64');
    return `@font-face { font-family: ${face.family}; font-weight: ${face.weight}; src: url(data:font/ttf;base64,${ascii}) }`;
  });
  const look = 'width: 128px; height: 64px; background: #000; color: #fff; font: 10px oled-10';
  return [
    `<style>${rules.join('')}</style>${STYLE}<div id="box" style="${look}">${DASHBOARD}</div>`,
    async () => {
      const { snapdom } = await import('/node_modules/@zumer/snapdom/dist/snapdom.mjs');
      const canvas = await snapdom.toCanvas(document.querySelector('#box'), { embedFonts: true, dpr: 1, fast: true });
      canvas.getContext('2d').getImageData(0, 0, 128, 64);
    },
  ];
}

/** The renderer's peak memory in each half of `count` changes, which one panel shows as fast as it can. */
export function soakHtml(count) {
  return withPage(htmlPanel(), async ({ page, memoryMb }) => {
    await sleep(1000);
    const started = performance.now();
    const running = page.evaluate(async (count) => {
      for (window.changes = 0; window.changes < count; window.changes++) {
        document.querySelector('b').textContent = window.changes;
        await window.nextFrame(document.querySelector('oled-panel'));
      }
    }, count);
    const peaks = [0, 0];
    for (let changes = 0; changes < count; changes = await page.evaluate(() => window.changes)) {
      const half = Number(changes >= count / 2);
      peaks[half] = Math.max(peaks[half], await memoryMb());
      await sleep(250);
    }
    await running;
    return { peaks, perSecond: (1000 * count) / (performance.now() - started) };
  });
}
