import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { serve } from '../support/serve.js';
import { changes, isLit, look, says } from '../support/demo.js';
import { eventually } from '../support/eventually.js';
import { attachSimulators, litOnGlass, useBrowser } from '../support/pages.js';

const MODULES = ['ssd1312-96x16', 'ssd1315-72x40', 'ssd1309-128x64', 'ssd1312-64x128', 'ssd1351-128x128'];
const DASHBOARDS = ['server', 'weather', 'room', 'queue', 'departures'];
const SQUARE = '<div style="width: 10px; height: 10px; background: #fff"></div>';

const type = (page, name, text) =>
  page.$eval(
    `#editor [name=${name}]`,
    (field, value) => Object.assign(field, { value }).dispatchEvent(new Event('input')),
    text,
  );
const lights = (page, count) => eventually(async () => assert.equal((await look(page)).lit, count));

/** The visible text that reaches past an edge of the glass. */
function cutText() {
  const panel = document.querySelector('#panel');
  const glass = panel.shadowRoot.querySelector('.box').getBoundingClientRect();
  const walker = document.createTreeWalker(panel.firstChild.shadowRoot, NodeFilter.SHOW_TEXT);
  const cut = [];
  while (walker.nextNode()) {
    if (!walker.currentNode.parentElement) continue;
    const range = new Range();
    range.selectNode(walker.currentNode);
    const { left, right, top, bottom, width } = range.getBoundingClientRect();
    // A letter ends in a blank column, and its line has blank rows above and below.
    const size = parseFloat(getComputedStyle(walker.currentNode.parentElement).fontSize);
    const inside = left >= glass.left && right <= glass.right + size / 12 && bottom <= glass.bottom + size / 4;
    if (width && top < glass.bottom && !inside) cut.push(walker.currentNode.data);
  }
  return cut;
}

describe('the gallery and its editor', () => {
  const visit = useBrowser();
  let server;
  before(async () => (server = await serve('.')));
  after(() => server.close());
  const demo = (query, body, setUp) => visit(`${server.url}site/${query}`, body, setUp);

  for (const panel of MODULES) {
    it(`fits five dashboards to ${panel}, with no warning`, async () => {
      const warnings = [];
      const body = async (page) => {
        for (const dashboard of DASHBOARDS) {
          await changes(page, () => page.click(`.gallery [value=${dashboard}]`));
          assert.deepEqual(await page.evaluate(cutText), [], dashboard);
          assert.match(page.url(), new RegExp(`dashboard=${dashboard}`));
        }
      };
      await demo(`?panel=${panel}&dashboard=departures`, body, (page) =>
        page.on('console', (line) => line.text().startsWith('<oled-panel>') && warnings.push(line.text())),
      );
      assert.deepEqual(warnings, []);
    });
  }

  it('follows the HTML and the CSS as they are typed, and keeps them for another module', () =>
    demo('', async (page) => {
      await type(page, 'html', SQUARE);
      await lights(page, 100);
      await type(page, 'css', 'div { border-right: 2px solid }');
      await lights(page, 120);
      await page.select('#pickers [name=module]', 'ssd1315-72x40');
      await eventually(async () => assert.equal((await look(page)).width, 72));
      await lights(page, 120);
      await changes(page, () => page.click('#revert'));
    }));

  it('runs no script and makes no request', async () => {
    const requests = [];
    const body = async (page) => {
      await isLit(page);
      page.on('request', (request) => /^http.*leak/.test(request.url()) && requests.push(request.url()));
      await type(
        page,
        'html',
        `${SQUARE}<section style="opacity: 0"><script>window.ran = 1</script><img src="leak1" onerror="window.ran = 1">
        <img srcset="leak2 1x"><iframe src="leak3"></iframe><link rel="stylesheet" href="leak4"><video poster="leak5"></video>
        <p style="background: u\\72l(leak6)">a</p><table background="leak7"><tr><td>b</table><input type="image" src="leak8">
        <svg onload="window.ran = 1"><image href="leak9" /><use href="leak10#a" /><rect width="5" height="5" fill="url(leak11#a)" /></svg>
        <style>p { border-image: url(leak12) }</style><meta http-equiv="refresh" content="0; url=leak13"><object data="leak14"></object>
        <oled-panel panel-src="leak15"></oled-panel><b>c</b><i>d</i></section>`,
      );
      await type(
        page,
        'css',
        `@import 'leak16'; @font-face { font-family: a; src: url(leak17) } b { font-family: a; background: image-set('leak18' 1x) }
        i { --file: URL( "leak19" ); background: var(--file); cursor: url(leak20), auto }`,
      );
      await lights(page, 100);
      await says(page, '#editor .hint', /left out/);
      await sleep(300);
      assert.equal(await page.evaluate(() => window.ran), undefined);
    };
    // The page's own policy is a second guard, and would hide a fault in the first.
    await demo('', body, (page) => page.setBypassCSP(true));
    assert.deepEqual(requests, []);
  });

  it('keeps references within the markup, and data URLs', () =>
    demo('', async (page) => {
      const image =
        "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'%3E%3Cpath d='M0 0h9v9H0z' fill='white'/%3E%3C/svg%3E";
      await type(page, 'css', `div { width: 2px; height: 2px; background: url("${image}") }`);
      await type(
        page,
        'html',
        '<div></div><svg height="20"><clipPath id="c"><rect width="5" height="5" /></clipPath><rect width="9" height="9" fill="#fff" clip-path="url(#c)" /></svg>',
      );
      await lights(page, 29);
    }));

  it('cannot restyle or cover the demo', () =>
    demo('', async (page) => {
      await isLit(page);
      const header = async () => (await page.$('h1')).screenshot({ encoding: 'base64' });
      const before = await header();
      await type(page, 'css', '} html, body, h1, :root, :host-context(body) { color: red !important }');
      await type(
        page,
        'html',
        '<style>h1 { display: none }</style><div style="position: fixed; inset: -999px; z-index: 9; background: red"></div>',
      );
      await lights(page, 128 * 64);
      assert.equal(await header(), before);
    }));

  it('takes no markup from a link, and puts none in one', () =>
    demo(`?html=${encodeURIComponent(SQUARE)}&css=b{}#${encodeURIComponent(SQUARE)}`, async (page) => {
      assert.match(await page.$eval('#editor [name=html]', ({ value }) => value), /web-01/);
      await type(page, 'html', 'Secret');
      await page.click('.gallery [value=room]');
      assert.doesNotMatch(page.url(), /Secret/);
    }));

  it('downloads a page that works as it is, from a server or from a folder', async () => {
    let text;
    await demo('?panel=ssd1315-72x40&bridge=micropython', async (page) => {
      await type(page, 'html', '<p data-values="1|22|333">1</p><p hidden>&lt;/script> &lt;!--</p>');
      await type(page, 'css', 'p::after { content: "</style><script>é" }');
      await page.evaluate(() => {
        URL.createObjectURL = (blob) => ((window.saved = blob), '#');
        HTMLAnchorElement.prototype.click = () => {};
      });
      await page.click('#download');
      await says(page, '#editor .hint', /Open the file/);
      text = await page.evaluate(() => window.saved.text());
    });
    const folder = mkdtempSync(join(tmpdir(), 'oled-panel-'));
    const own = await serve('.', { pages: { '/index.html': text } });
    try {
      await visit(own.url, async (page) => {
        await attachSimulators(page);
        const counts = new Set([0]);
        await eventually(async () => assert.ok(counts.add((await litOnGlass(page))[0]).size > 2));
        assert.equal(await page.$eval('p', (p) => getComputedStyle(p, '::after').content), '"</style><script>é"');
      });
      writeFileSync(join(folder, 'page.html'), text);
      await visit(pathToFileURL(join(folder, 'page.html')).href, (page) =>
        changes(page, undefined, 'oled-panel >>> canvas'),
      );
    } finally {
      await own.close();
      rmSync(folder, { recursive: true });
    }
  });
});
