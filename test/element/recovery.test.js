import { fixture } from '@open-wc/testing';
import '../../dist/lib/index.js';
import { useSkippingClock } from '../support/clock.js';
import { canvasOf, eventually, frames, mount, part, reaches, shows } from '../support/element.js';
import { expect } from '../support/expect.js';
import { FAILURES, serveFile } from '../support/flaky.js';
import { useWarnings } from '../support/glass.js';
import { noisePicture, turned } from '../support/pictures.js';
import { simulate } from '../support/rig.js';

const noise = (seed) => noisePicture('ssd1306', { width: 128, height: 64 }, seed);
const buttons = (element) => [...element.shadowRoot.querySelectorAll('button')];

async function panelOn({ navigator }, properties, seed = 1) {
  const element = await fixture('<oled-panel panel="ssd1306-128x64" bridge="ft232h"></oled-panel>');
  await Object.assign(element, { navigator, source: canvasOf(noise(seed)), ...properties }).updateComplete;
  return element;
}

async function remount(element) {
  const { parentNode } = element;
  element.remove();
  await reaches(element, 'idle');
  parentNode.append(element);
}

describe('an element after a replug', () => {
  const STEPS = {
    'an attribute change': async (element) => Object.assign(element, { refreshMs: 50_000 }).updateComplete,
    'a remount': remount,
    'a disconnect and a connect': (element) => element.disconnect().then(() => element.connect()),
  };
  for (const bridge of ['ft232h', 'ch341a']) {
    for (const [name, step] of Object.entries(STEPS)) {
      it(`finds its ${bridge} through ${name}, with the cable in or out`, async () => {
        const { sim, element } = await mount('', canvasOf(noise(1)), { bridge });
        for (const cableIn of [false, true]) {
          sim.unplug();
          await reaches(element, 'reconnecting');
          if (cableIn) sim.plug();
          await step(element);
          await frames(2);
          sim.plug();
          await shows(sim.panel, noise(1));
          await eventually(() => expect([element.state, element.error]).to.deep.equal(['connected', undefined]));
        }
      });
    }
  }

  it('keeps to the adapter and the module that it found by itself, once the first are free', async () => {
    const first = simulate({ serialNumber: 'A' });
    const second = simulate({ serialNumber: 'B', navigator: first.navigator });
    const last = second.addPanel({ panel: 'ssd1306-128x64', address: 0x3d });
    const elements = [];
    for (const [seed, panel] of [first.panel, second.panel, last].entries()) {
      elements.push(await panelOn(first, { autoconnect: true }, seed));
      await shows(panel, noise(seed));
    }
    await Promise.all(elements.slice(0, 2).map((element) => element.disconnect()));
    elements[2].rotation = 180;
    await shows(last, turned(noise(2), 180));
    expect([first.panel.lit, second.panel.lit]).to.deep.equal([false, false]);
  });
});

describe('letting go', () => {
  it('lasts through attribute changes and a remount, until connect', async () => {
    const { sim, element } = await mount('autoconnect', canvasOf(noise(1)));
    await element.disconnect();
    element.rotation = 180;
    await remount(element);
    await frames(5);
    expect([element.state, sim.device.opened]).to.deep.equal(['idle', false]);
    await element.connect();
    await shows(sim.panel, turned(noise(1), 180));
  });

  for (const waits of [true, false]) {
    it(`by the display's own close is a disconnect${waits ? '' : ', even before it ends'}`, async () => {
      const { sim, element } = await mount('', canvasOf(noise(1)));
      sim.faults.dismissChooser();
      const closed = element.display.close();
      await Object.assign(element.firstChild.getContext('2d'), { fillStyle: '#fff' }).fillRect(0, 0, 1, 1);
      if (waits) await closed.then(() => reaches(element, 'idle'));
      element.replaceChildren(canvasOf(noise(2)));
      await frames(2);
      await element.connect();
      await shows(sim.panel, noise(2));
    });
  }

  it('has a button while it retries', async () => {
    const { sim, element } = await mount('', canvasOf(noise(1)));
    sim.unplug();
    await eventually(() =>
      expect(buttons(element).map(({ textContent }) => textContent)).to.deep.equal(['Connect', 'Disconnect']),
    );
    buttons(element)[1].click();
    await reaches(element, 'idle');
    expect(element.error).to.equal(undefined);
  });

  it('hands the panel to a new element with no error', async () => {
    const { sim, element } = await mount('', canvasOf(noise(1)));
    const next = Object.assign(element.cloneNode(), { device: sim.device, source: canvasOf(noise(2)) });
    const errors = [];
    next.addEventListener('oled-error', ({ detail }) => errors.push(detail.code));
    element.replaceWith(next);
    await shows(sim.panel, noise(2));
    expect(errors).to.deep.equal([]);
  });
});

describe('a device that hangs', () => {
  useSkippingClock();

  for (const how of ['is removed', 'moves to another bridge']) {
    it(`holds up nothing else when its element ${how}`, async () => {
      const hung = simulate();
      hung.device.open = () => new Promise(() => {});
      let element = await panelOn(hung, { device: hung.device });
      await frames(2);
      const sim = simulate({ bridge: 'ch341a' });
      const next = { bridge: 'ch341a', device: sim.device };
      if (how === 'is removed') element = await panelOn(sim, (element.remove(), next));
      Object.assign(element, next);
      await shows(sim.panel, noise(1));
    });
  }
});

describe('an error', () => {
  it('from the chooser ends once the panel connects', async () => {
    const sim = simulate();
    sim.navigator.usb.requestDevice = () =>
      Promise.reject(new DOMException('Must be handling a user gesture', 'SecurityError'));
    sim.unplug();
    const element = await panelOn(sim, { autoconnect: true });
    await element.connect();
    expect(element.error.code).to.equal('needs-click');
    sim.plug();
    await reaches(element, 'connected');
    expect(element.error).to.equal(undefined);
    await element.connect();
    expect(element.error).to.equal(undefined);
  });

  it('never hides a later one, and outlasts it', async () => {
    const { sim, element, errors } = await mount('', canvasOf(noise(1)));
    const codeIs = (code) => eventually(() => expect(element.error?.code).to.equal(code));
    element.contrast = 7;
    await codeIs('bad-option');
    sim.unplug();
    await codeIs('unplugged');
    await eventually(() => expect(part(element, 'message').textContent).to.contain('cable').and.to.contain('contrast'));
    sim.plug();
    await codeIs('bad-option');
    element.contrast = 1;
    await codeIs(undefined);
    expect(errors.map(({ code }) => code)).to.deep.equal(['bad-option', 'unplugged']);
  });
});

describe("the driver's warnings", () => {
  const logged = useWarnings();

  for (const [attributes, options, code] of [
    ['bus="spi4" pins="cs=none, reset=none"', { bus: 'spi4', pins: { cs: null, reset: null } }, 'fragile-wiring'],
    ['bus="spi4" check-ms="1000"', { bus: 'spi4' }, 'no-power-check'],
    ['check-ms="1000"', { quirks: { fixedStatus: 0 } }, 'no-power-check'],
  ]) {
    it(`reach the element and the console once, for ${attributes}, and end with the display`, async () => {
      const { element } = await mount(attributes, '', options);
      element.rotation = 180;
      await frames(2);
      await reaches(element, 'connected');
      expect(element.warnings.map((warning) => warning.code)).to.deep.equal([code]);
      expect(logged).to.deep.equal([`<oled-panel>: ${element.warnings[0].message} ${element.warnings[0].remedy}`]);
      await element.disconnect();
      expect(element.warnings).to.deep.equal([]);
    });
  }
});

describe('panel-src', () => {
  const skip = useSkippingClock();
  const MIRRORED = '{"version": 1, "preset": "ssd1306-128x64", "flipX": true}';

  for (const failure of FAILURES) {
    it(`heals within 30 s after ${failure}, and two elements ask only a few times a minute`, async () => {
      const file = await serveFile('panel.json', { body: MIRRORED, failure });
      const sim = simulate();
      const element = await panelOn(sim, { panelSrc: file.url, device: sim.device });
      await panelOn(sim, { panelSrc: file.url });
      await eventually(() => expect(element.error?.code).to.equal('bad-definition'));
      await skip(60_000);
      expect(await file.heal()).to.be.within(3, 6);
      await skip(30_000);
      await shows(sim.panel, turned(noise(1), 0, true));
      expect(element.error).to.equal(undefined);
    });
  }

  it('keeps its last good definition through a remount while the server is down, and stops asking once removed', async () => {
    const file = await serveFile('panel.json', { body: MIRRORED, noStore: true });
    const { sim, element } = await mount(`panel-src="${file.url}"`, canvasOf(noise(1)));
    await file.set({ failure: 'a 503' });
    await remount(element);
    element.rotation = 180;
    await shows(sim.panel, turned(noise(1), 180, true));
    await eventually(() => expect(element.error.message).to.contain('503'));
    element.remove();
    await frames(2);
    const requests = await file.requests();
    await skip(30_000);
    expect(await file.requests()).to.equal(requests);
  });
});
