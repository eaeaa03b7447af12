// Ways in which a first try on a real board could fail, each from its maker's sources, on the twins.
import { chooseDevice } from '../../dist/lib/driver.js';
import { I2cMaster } from '../../dist/lib/simulator/bridges/masters.js';
import { virtually } from '../support/clock.js';
import { expect, expectError, expectGlass } from '../support/expect.js';
import { useWarnings } from '../support/warnings.js';
import { noisePicture } from '../support/pictures.js';
import { open, openOn, simulate, watchOn } from '../support/rig.js';

const noise = (seed) => noisePicture('ssd1306-128x64', { width: 128, height: 64 }, seed);
const test = (title, body) => it(title, virtually(body));
const failureOf = (opening) =>
  opening.then(
    () => expect.fail('It opened.'),
    (error) => error,
  );

async function expectExact(sim, display, seed = 1) {
  await display.draw(noise(seed));
  expectGlass(sim.panel, noise(seed));
  expect(display.stats.reconnects).to.equal(0);
}

/** Passes each USB reply through `change`. */
function changeReplies({ device }, change) {
  const transferIn = device.transferIn.bind(device);
  device.transferIn = async (...args) => {
    const result = await transferIn(...args);
    change(new Uint8Array(result.data.buffer, result.data.byteOffset, result.data.byteLength));
    return result;
  };
}

/** Passes each write to a serial bridge through `change`. */
function changeWrites({ rig: { model } }, change) {
  const receive = model.receive.bind(model);
  model.receive = (bytes, arrive) => receive(change(bytes) ?? bytes, arrive);
}

describe('a check that real drivers do without', () => {
  test('passes a CH347 whose first reply for a pin is stale', async () => {
    const sim = simulate({ bridge: 'ch347', bus: 'spi4' });
    let replies = 0;
    changeReplies(sim, (reply) => reply[0] === 0xcc && ++replies % 2 === 0 && reply.fill(0, 3));
    await expectExact(sim, await openOn(sim, { bridge: 'ch347', bus: 'spi4' }));
  });

  test('passes a CH341A whose pins do not show SDA', async () => {
    const sim = simulate({ bridge: 'ch341a' });
    changeReplies(sim, (reply) => reply.length >= 3 && reply.fill(0));
    await expectExact(sim, await openOn(sim, { bridge: 'ch341a' }));
  });

  test('passes an FT232H whose SDA is slow to rise', async () => {
    const { sim, display } = await open();
    changeReplies(sim, (reply) => reply.length > 3 && (reply[reply.length - 1] &= ~0b100));
    await expectExact(sim, display);
  });

  test('passes an SC18IM704 that spells its name otherwise', async () => {
    const sim = simulate({ bridge: 'sc18im704' });
    const { model } = sim.rig;
    const receive = model.receive.bind(model);
    model.receive = (bytes, arrive) => {
      receive(bytes, arrive);
      if (model.output.length > 8) model.output.splice(0, 9, ...new TextEncoder().encode('NXP v'));
    };
    await expectExact(sim, await openOn(sim, { bridge: 'sc18im704' }));
  });
});

describe('a Python board', () => {
  const logged = useWarnings();

  for (const board of [
    { bridge: 'micropython' },
    { bridge: 'micropython', uart: 'ch340' },
    { bridge: 'circuitpython' },
  ]) {
    const { bridge } = board;
    const name = Object.values(board).join(' ');

    test(`gets a damaged packet or upload again, on ${name}`, async () => {
      const sim = simulate(board);
      let writes = 0;
      changeWrites(sim, (bytes) => {
        const hit = bytes.length > 100 && (++writes === 2 || (bytes[3] >= 0x80 && writes % 5 === 0));
        const at = bytes[3] >= 0x80 && writes % 2 ? 0 : 32;
        return hit ? bytes.slice().copyWithin(at, at + 32, at + 64) : bytes;
      });
      const display = await openOn(sim, { bridge });
      for (let seed = 1; seed < 12; seed++) await expectExact(sim, display, seed);
    });

    test(`gives up on a line that damages everything, on ${name}`, async () => {
      const sim = simulate(board);
      const display = await openOn(sim, { bridge });
      changeWrites(sim, (bytes) => (bytes.length > 20 ? bytes.with(19, 0x41).with(20, 0x42) : bytes));
      await expectError(() => display.draw(noise(1)), 'bridge-error', 'cable');
    });
  }

  for (const bridge of ['micropython', 'circuitpython']) {
    test(`frees a panel that was cut off in an ACK, in ${bridge}`, async () => {
      const sim = simulate({ bridge });
      const master = new I2cMaster(sim.bench, sim.rig.circuits[0], 100_000, 'GPIO5', 'GPIO4');
      master.start();
      for (const bit of '01111000') master.clock(bit === '1');
      sim.faults.reboot();
      expect(master.sdaHigh).to.equal(false);
      await expectExact(sim, await openOn(sim, { bridge }));
    });

    test(`names its own program if it vanishes at once, and not later, in ${bridge}`, async (clock) => {
      const sim = simulate({ bridge });
      const display = watchOn(sim, { bridge });
      for (const [ms, named] of [
        [2000, true],
        [60_000, false],
      ]) {
        await display.draw(noise(ms));
        await clock.sleep(ms);
        sim.unplug();
        await clock.sleep(1000);
        expect(/\.py starts no watchdog/.test(display.error.remedy)).to.equal(named);
        sim.plug();
      }
      await display.close();
    });
  }

  test('is let out of reset where RTS holds it there', async () => {
    const sim = simulate({ bridge: 'micropython', board: 'esp32-cam' });
    await expectExact(sim, await openOn(sim, { bridge: 'micropython' }));
  });

  test('keeps DTR on its own USB port, however long it is silent', async () => {
    const sim = simulate({ bridge: 'circuitpython' });
    const calls = [];
    sim.device.setSignals = async () => calls.push(performance.now());
    changeWrites(sim, () => new Uint8Array());
    await expectError(() => openOn(sim, { bridge: 'circuitpython' }), 'wrong-device');
    expect(Math.min(...calls), 'only on closing').to.be.above(performance.now() - 1000);
  });

  test('is left at its prompt, and not restarted by the closing port', async () => {
    const { sim, display } = await open({ bridge: 'micropython', uart: 'cp2102' });
    await display.close();
    expect(sim.rig.model.state).to.equal('friendly');
  });

  test('works on a port with no setSignals', async () => {
    const sim = simulate({ bridge: 'micropython', uart: 'ch340' });
    sim.device.setSignals = undefined;
    const display = await openOn(sim, { bridge: 'micropython' });
    await expectExact(sim, display);
    await display.close();
  });

  test('gets small packets behind a UART of an unknown vendor', async () => {
    const sim = simulate({ bridge: 'circuitpython', uart: 'ch340' });
    sim.device.getInfo = () => ({ usbVendorId: 0x04d8, usbProductId: 0x00dd });
    await expectExact(sim, await openOn(sim, { bridge: 'circuitpython' }));
    expect(sim.misuse).to.deep.equal([]);
  });

  test('is told that a SAMD21 is too small', () =>
    expectError(
      () => openOn(simulate({ bridge: 'circuitpython', board: 'samd21' }), { bridge: 'circuitpython' }),
      'bridge-error',
      'SAMD21',
    ));

  test('has its second I2C bus named', async () => {
    const sim = simulate({ bridge: 'circuitpython', board: 'qt-py' });
    const { remedy } = await failureOf(openOn(sim, { bridge: 'circuitpython' }));
    const [, pins] = /set pins to "(.*?)"/.exec(remedy);
    await expectExact(sim, await openOn(sim, { bridge: 'circuitpython', pins }));
  });

  test("warns where an ESP32-S3 gets the first ESP32's pins, even if nothing answers", async () => {
    const options = { bridge: 'micropython', pins: 'scl=GPIO9' };
    const sim = simulate({ ...options, board: 'esp32-s3', pins: { scl: 9 } });
    await expectError(() => openOn(sim, options), 'no-answer');
    expect(logged.splice(0).join()).to.contain('scl GPIO9, sda GPIO21').and.contain('set board to esp32-s3');
    for (const more of [{ board: 'esp32-s3' }, { pins: 'scl=9, sda=5' }])
      await (await openOn(sim, { ...options, ...more })).close();
    expect(logged).to.deep.equal([]);
  });

  test('warns that an ESP32-P4 needs pins', async () => {
    await openOn(simulate({ bridge: 'micropython', board: 'esp32-p4' }), { bridge: 'micropython' });
    expect(logged.join()).to.contain('Name every pin');
  });
});

describe('a remedy', () => {
  for (const [bridge, offered] of Object.entries({
    ft232h: true,
    ch347: true,
    ch347f: false,
    circuitpython: false,
    sc18im704: false,
  })) {
    test(`${offered ? 'offers' : 'leaves out'} ignoreAck on ${bridge}`, async () => {
      const { remedy } = await failureOf(openOn(simulate({ bridge, address: 0x50 }), { bridge }));
      expect(remedy.includes('ignoreAck')).to.equal(offered);
    });
  }

  it("names Firefox's add-on", () => {
    const refusal = new DOMException('WebSerial requires a site permission add-on to activate', 'SecurityError');
    const navigator = { serial: { requestPort: () => Promise.reject(refusal) } };
    return expectError(() => chooseDevice({ bridge: 'micropython', navigator }), 'access-denied', 'add-on');
  });
});
