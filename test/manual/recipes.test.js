// The manual's recipes, as they are written, against servers on loopback.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { it } from 'node:test';
import { Aedes } from 'aedes';
import { PNG } from 'pngjs';
import { createWebSocketStream, WebSocketServer } from 'ws';
import { eventually } from '../support/eventually.js';
import { examplesIn } from '../support/examples.js';
import { attachSimulators, withPage } from '../support/pages.js';
import { showsMarkup } from '../support/reference.js';
import { serve } from '../support/serve.js';

const [polled, mqtt, homeAssistant, screens, heartbeat, ownTest] = examplesIn('html', 'recipes');
const HOSTILE = '<b onclick=x>';
const reading = (text) => `<h1><oled-fit>${text.replaceAll('<', '&lt;')}</oled-fit></h1>`;

/** `hosts` sends the addresses in a recipe to ports on loopback. No other name resolves. */
async function cook({ code }, { pages = {}, hosts = {}, simulate = true }, body) {
  pages['/index.html'] = `<!doctype html><script type="module" src="dist/oled-panel.js"></script>${code}`;
  const server = await serve('.', { pages });
  const rules = Object.entries(hosts).map(([host, port]) => `MAP ${host} 127.0.0.1:${port}`);
  const resolver = [...rules, 'MAP localhost 127.0.0.1', 'MAP * ~NOTFOUND'].join();
  await withPage([`--host-resolver-rules=${resolver}`, '--no-proxy-server'], async (page) => {
    await page.goto(server.url);
    if (simulate) await attachSimulators(page);
    await body(page);
  }).finally(server.close);
}

async function listen(t, server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return server.address().port;
}

it('polls JSON, marks it when it is stale, and keeps it as text', () => {
  const pages = { '/reading.json': '{ "temperature": 21.4 }' };
  return cook(polled, { pages }, async (page) => {
    await showsMarkup(page, reading('21.4 °C'));
    for (const failure of ['<h1>Sign in</h1>', '{}', undefined]) {
      pages['/reading.json'] = failure;
      await eventually(async () => {
        await page.evaluate(() => (window.skippedMs += 31_000));
        assert.equal(await page.$eval('#stale', ({ hidden }) => hidden), false);
      });
      await showsMarkup(page, `${reading('21.4 °C')}<p><mark>NO NEW DATA</mark></p>`);
      pages['/reading.json'] = '{ "temperature": 21.4 }';
      await showsMarkup(page, reading('21.4 °C'));
    }
    pages['/reading.json'] = JSON.stringify({ temperature: HOSTILE });
    await showsMarkup(page, reading(`${HOSTILE} °C`));
  });
});

it('follows an MQTT topic on a real broker, through a lost connection', async (t) => {
  const broker = await Aedes.createBroker();
  t.after(() => broker.close());
  let accepting = true;
  const server = createServer();
  const sockets = new WebSocketServer({ server, verifyClient: () => accepting });
  sockets.on('connection', (socket) => broker.handle(createWebSocketStream(socket)));
  const publish = (payload) => broker.publish({ topic: 'greenhouse/temperature', payload, retain: true }, () => {});
  await cook(mqtt, { hosts: { 'localhost:9001': await listen(t, server) } }, async (page) => {
    publish('21.4 °C');
    await showsMarkup(page, reading('21.4 °C'));
    accepting = false;
    for (const socket of sockets.clients) socket.terminate();
    await showsMarkup(page, `${reading('21.4 °C')}<p><mark>OFFLINE</mark></p>`);
    publish(HOSTILE);
    accepting = true;
    await showsMarkup(page, reading(HOSTILE));
  });
});

it('reads a sensor from a mock of Home Assistant', async (t) => {
  let state = '21.4';
  let token = 'YOUR_TOKEN';
  const server = createServer(({ method, url, headers }, response) => {
    response
      .setHeader('access-control-allow-origin', headers.origin)
      .setHeader('access-control-allow-headers', 'authorization');
    if (method === 'OPTIONS') return response.end();
    if (headers.authorization !== `Bearer ${token}`) return response.writeHead(401).end('401: Unauthorized');
    const entity_id = url.replace('/api/states/', '');
    response.end(JSON.stringify({ entity_id, state, attributes: { unit_of_measurement: '°C' } }));
  });
  await cook(homeAssistant, { hosts: { 'homeassistant.local:8123': await listen(t, server) } }, async (page) => {
    await showsMarkup(page, reading('21.4 °C'));
    state = 'unavailable';
    await showsMarkup(page, reading('No data'));
    state = HOSTILE;
    await showsMarkup(page, reading(`${HOSTILE} °C`));
    token = 'another';
    await showsMarkup(page, reading('No data'));
  });
});

it('shows several screens in turn', () =>
  cook(
    { code: screens.code.replace('<script', '<script>setInterval = (turn) => (window.turn = turn)</script><script') },
    {},
    async (page) => {
      for (const text of ['21.4 °C', '58% wet', 'Vent on', '21.4 °C']) {
        await showsMarkup(page, `<h1>${text}</h1>`);
        await page.evaluate(() => window.turn());
      }
    },
  ));

it('posts a heartbeat with the picture that is on the glass, and then with the fault', () => {
  let beat;
  const pages = { '/heartbeat': async (request, response) => response.end(void (beat = await json(request))) };
  return cook(heartbeat, { pages }, async (page) => {
    await eventually(async () => {
      assert.deepEqual([beat.state, beat.warnings, beat.stats.framesSent], ['connected', [], 1]);
      const { data } = PNG.sync.read(Buffer.from(beat.picture.split(',')[1], 'base64'));
      assert.deepEqual([...data], await page.evaluate(() => [...window.sims[0].panel.picture().data]));
    });
    await page.evaluate(() => window.sims[0].unplug());
    await eventually(() => assert.match(beat.error, /unplugged/));
  });
});

it('tests a dashboard against its approved picture, and fails when the dashboard changes', () => {
  const pages = {
    '/dashboard.html': '<!doctype html><h1>21.4 °C</h1>',
    '/node_modules/oled-panel/dist/lib/simulator/index.js': "export * from '/dist/lib/simulator/index.js';",
  };
  return cook(ownTest, { pages, simulate: false }, async (page) => {
    const ends = (verdict) => eventually(async () => assert.equal(await page.title(), verdict));
    await ends('FAIL');
    pages['/expected.png'] = Buffer.from(
      (await page.$eval('canvas', (canvas) => canvas.toDataURL())).split(',')[1],
      'base64',
    );
    await page.reload();
    await ends('PASS');
    pages['/dashboard.html'] = '<!doctype html><h1>21.5 °C</h1>';
    await page.reload();
    await ends('FAIL');
  });
});
