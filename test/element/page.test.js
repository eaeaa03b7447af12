// The drop-in file in whole pages, under conditions that a test runner's page cannot have.
import assert from 'node:assert/strict';
import { createServer } from 'node:http';
import { describe, it } from 'node:test';
import { serve } from '../support/serve.js';
import { eventually } from '../support/eventually.js';
import { attachSimulators, litOnGlass, useBrowser } from '../support/pages.js';

const pageWith = (content, attributes = '') => `<!doctype html><script type="module" src="/dist/oled-panel.js"></script>
  <oled-panel panel="ssd1306-128x64" bridge="ft232h" autoconnect ${attributes}>${content}</oled-panel>`;
const CANVAS = '<canvas width="128" height="64"></canvas>';
const fill = (page, width) =>
  page.$eval(
    'canvas',
    (canvas, width) => Object.assign(canvas.getContext('2d'), { fillStyle: '#fff' }).fillRect(0, 0, width, 10),
    width,
  );
const lights = (page, count) => eventually(async () => assert.deepEqual(await litOnGlass(page), [count]));

describe('the drop-in file', () => {
  const visit = useBrowser('--host-resolver-rules=MAP insecure.test 127.0.0.1', '--no-proxy-server');
  async function onPage(html, headers, body, host = 'localhost') {
    const server = await serve('.', { pages: { '/index.html': html }, headers });
    await visit(server.url.replace('localhost', host), body).finally(server.close);
  }

  it('works under a strict Content-Security-Policy', () => {
    const policy = "default-src 'none'; script-src 'self'; img-src 'self' data:; require-trusted-types-for 'script'";
    const setup = '<script type="module" src="/dist/oled-setup.js"></script><oled-setup></oled-setup>';
    return onPage(pageWith(CANVAS) + setup, { 'content-security-policy': policy }, async (page) => {
      await attachSimulators(page);
      await fill(page, 10);
      await lights(page, 100);
      await page.$eval('oled-panel', (element) => element.replaceChildren('HI'));
      await lights(page, 17);
      await page.$eval('oled-panel', (element) => {
        const [svg, rect] = ['svg', 'rect'].map((tag) => document.createElementNS('http://www.w3.org/2000/svg', tag));
        svg.setAttribute('viewBox', '0 0 128 64');
        for (const [name, value] of Object.entries({ width: 5, height: 5, fill: '#fff' }))
          rect.setAttribute(name, value);
        svg.append(rect);
        element.replaceChildren(svg);
      });
      await lights(page, 25);
      assert.equal(
        await page.$eval('oled-panel >>> [part=glass]', (glass) => getComputedStyle(glass).backgroundColor),
        'rgb(0, 0, 0)',
      );
      assert.match(
        await page.$eval('oled-setup >>> [part=heading]', (heading) => heading.textContent),
        /What do you have/,
      );
    });
  });

  it('draws HTML under Trusted Types, with styles, an image and a font from files', async () => {
    const policy =
      "default-src 'self'; img-src 'self' data:; require-trusted-types-for 'script'; trusted-types lit-html";
    const pages = {
      '/index.html': `<link rel="stylesheet" href="look.css">${pageWith('<p>HI</p><img src="dot.svg"><div></div>', 'content="html"')}`,
      '/look.css': `@font-face { font-family: Tiny; src: url(node_modules/@fontsource/tiny5/files/tiny5-latin-400-normal.woff2) }
        p { font: 8px Tiny } div { height: 2px; background: url(dot.svg) no-repeat }`,
      '/dot.svg':
        '<svg xmlns="http://www.w3.org/2000/svg" width="2" height="2"><path d="M0 0h2v2H0z" fill="#fff"/></svg>',
    };
    const server = await serve('.', { pages, headers: { 'content-security-policy': policy } });
    const body = async (page) => {
      await attachSimulators(page);
      await lights(page, 17 + 4 + 4);
    };
    await visit(server.url, body).finally(server.close);
  });

  const DOT = (width) =>
    `data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" width="128" height="64"><path d="M0 0h${width}v10H0z" fill="white"/></svg>`;
  const BAR = '<div style="height: 10px; width: var(--width, 0); background: #fff"></div>';
  for (const [what, html, change] of [
    ['a canvas', pageWith(CANVAS), fill],
    [
      'the src of an image',
      pageWith('<img>'),
      (page, width) => page.$eval('img', (image, src) => (image.src = src), DOT(width)),
    ],
    [
      'HTML',
      pageWith(BAR, 'content="html"'),
      (page, width) => page.$eval('div', ({ style }, width) => (style.width = `${width}px`), width),
    ],
    [
      'a style from an ancestor',
      pageWith(BAR, 'content="html"'),
      (page, width) => page.$eval('body', ({ style }, width) => style.setProperty('--width', `${width}px`), width),
    ],
  ]) {
    it(`follows ${what} while its tab is hidden`, () =>
      onPage(html, {}, async (page) => {
        await attachSimulators(page);
        await change(page, 10);
        await lights(page, 100);
        const other = await page.browser().newPage();
        await other.bringToFront();
        // The headless shell has no tabs to hide, so there the animation frames are stopped by hand.
        await page.evaluate(() => document.hidden || (window.requestAnimationFrame = () => 0));
        for (const width of [20, 30]) {
          await change(page, width);
          await lights(page, 10 * width);
        }
        await other.close();
      }));
  }

  it('plays an MJPEG stream from a camera', () =>
    onPage(pageWith('<img crossorigin>'), {}, async (page) => {
      await attachSimulators(page);
      const jpegOf = (width) => {
        const canvas = Object.assign(document.createElement('canvas'), { width: 128, height: 64 });
        Object.assign(canvas.getContext('2d'), { fillStyle: '#fff' }).fillRect(0, 0, width, 8);
        return canvas.toDataURL('image/jpeg', 1).split(',')[1];
      };
      let jpeg;
      const camera = createServer((_, response) => {
        response.writeHead(200, {
          'content-type': 'multipart/x-mixed-replace; boundary=next',
          'access-control-allow-origin': '*',
        });
        const timer = setInterval(() => {
          response.write(`--next\r\ncontent-type: image/jpeg\r\ncontent-length: ${jpeg.length}\r\n\r\n`);
          response.write(Buffer.concat([jpeg, Buffer.from('\r\n')]));
        }, 50);
        response.on('close', () => clearInterval(timer));
      });
      await new Promise((resolve) => camera.listen(0, '127.0.0.1', resolve));
      page.removeAllListeners('request');
      try {
        for (const width of [8, 16, 24]) {
          jpeg = Buffer.from(await page.evaluate(jpegOf, width), 'base64');
          await page.$eval(
            'img',
            (image, src) => (image.src ||= src),
            `http://127.0.0.1:${camera.address().port}/still.jpg`,
          );
          await lights(page, 8 * width);
        }
      } finally {
        await page.goto('about:blank');
        camera.close().closeAllConnections();
      }
    }));

  it('lets one bundle at a time drive a panel', () =>
    onPage(`${pageWith('HI')}<script type="module" src="/dist/oled-setup.js"></script>`, {}, async (page) => {
      await attachSimulators(page);
      await lights(page, 17);
      await page.evaluate(() => {
        const [{ device, navigator }] = window.sims;
        const options = { panel: 'ssd1306-128x64', bridge: 'ft232h', device, navigator };
        document.body.append(Object.assign(document.createElement('oled-setup'), options));
      });
      await page.click('oled-setup >>> button');
      const said = () => page.$eval('oled-setup', ({ shadowRoot }) => shadowRoot.textContent);
      await eventually(async () => assert.match(await said(), /Another display is using this panel/));
      await lights(page, 17);
    }));

  const codeOf = (page) => page.$eval('oled-panel', ({ error }) => error?.code);

  it('names an insecure page', () =>
    onPage(pageWith('Hi'), {}, async (page) => assert.equal(await codeOf(page), 'insecure-page'), 'insecure.test'));

  it('names a permissions policy that blocks it', async () => {
    const server = await serve('.', {
      pages: { '/index.html': pageWith('Hi') },
      headers: { 'permissions-policy': 'usb=()' },
    });
    const body = (page) => eventually(async () => assert.equal(await codeOf(page), 'blocked-by-policy'));
    // The browser logs each refusal as an error.
    await visit(server.url, body, (page) => page.removeAllListeners('console')).finally(server.close);
  });
});
