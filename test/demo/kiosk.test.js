// The kiosk example, copied out of the tarball and served as it is.
import assert from 'node:assert/strict';
import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support/eventually.js';
import { withPage } from '../support/pages.js';
import { showsMarkup } from '../support/reference.js';
import { serve } from '../support/serve.js';
import { useTarball } from '../support/tarball.js';

const shows = (page, reading, last) =>
  showsMarkup(
    page,
    `<div class="sign"><h2>Greenhouse</h2><h1><oled-fit>${reading}</oled-fit></h1>${last}</div>`,
    'shift-ms="1"',
  );
const NOTE = '<p>Soil 58%</p>';
const STALE = '<p style="border: 1px solid">NO NEW DATA</p>';

describe('the kiosk example', () => {
  const { folder, installed } = useTarball();

  /** Gives the body a page that has saved its files, and a server that it can stop and start. */
  async function withKiosk(name, body) {
    const copy = join(folder, name);
    cpSync(join(installed, 'demo/kiosk'), copy, { recursive: true });
    const pages = {};
    let server = await serve(copy, { base: '/hall/', pages });
    const { url } = server;
    await withPage([], async (page) => {
      const restart = async () => {
        await (await page.createCDPSession()).send('Network.clearBrowserCache');
        await page.goto('about:blank');
        await page.goto(`${url}?simulate`);
      };
      await restart();
      await shows(page, '21.4 °C', NOTE);
      await page.evaluate(() => navigator.serviceWorker.ready);
      const start = async () =>
        (server = await serve(copy, { base: '/hall/', pages, port: Number(new URL(url).port) }));
      await body({ page, pages, restart, start, stop: () => server.close(), file: (name) => join(copy, name) });
    }).finally(() => server.close());
  }

  it('follows its data, marks it while the server is down, and starts with no server', () =>
    withKiosk('offline', async ({ page, restart, start, stop, file }) => {
      const session = await page.createCDPSession();
      assert.deepEqual((await session.send('Page.getInstallabilityErrors')).installabilityErrors, []);
      assert.deepEqual(await page.$eval('oled-panel', ({ warnings }) => warnings), []);
      writeFileSync(file('data.json'), readFileSync(file('data.json'), 'utf8').replace('21.4 °C', '<b>9'));
      await shows(page, '&lt;b>9', NOTE);
      await stop();
      await restart();
      await page.evaluate(() => (window.skippedMs = 20_000));
      await shows(page, '&lt;b>9', STALE);
      await start();
      await shows(page, '&lt;b>9', NOTE);
    }));

  it('takes up a new version by itself, and never a part of one', () =>
    withKiosk('update', async ({ page, pages, restart, start, stop, file }) => {
      const versions = () => page.evaluate(() => [document.title, window.version]);
      const OLD = ['oled-panel kiosk', null];
      const html = readFileSync(file('index.html'), 'utf8');
      const script = readFileSync(file('main.js'), 'utf8');
      // An upload that has stopped half way, and then a network's sign-in page.
      writeFileSync(file('index.html'), html.replace('oled-panel kiosk', 'Second'));
      rmSync(file('main.js'));
      await restart();
      pages['/hall/main.js'] = (_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end('Sign in');
      await sleep(7000);
      await restart();
      assert.deepEqual(await versions(), OLD);

      await stop();
      delete pages['/hall/main.js'];
      writeFileSync(file('main.js'), `window.version = 2;\n${script}`);
      await start();
      await eventually(async () => assert.deepEqual(await versions(), ['Second', 2]));
      await stop();
      appendFileSync(file('main.js'), 'window.version = 3;');
      await restart();
      await shows(page, '21.4 °C', NOTE);
      assert.deepEqual(await versions(), ['Second', 2]);
    }));
});
