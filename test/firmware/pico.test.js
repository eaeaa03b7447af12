// The Python bridges on released firmware, on an emulated Pico.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { openDisplay } from '../../dist/lib/driver.js';
import { difference, noisePicture, paint, scribble } from '../support/pictures.js';
import { expectBackAfterCuts } from './cuts.js';
import { picoImages } from './images.js';
import { bootPico } from './rig.js';
import { emulate, sleep } from './time.js';

const PANEL = 'ssd1306-128x64';
/** Every page byte is one of 0 to 15, so it is full of control keys, and it deflates well. */
const KEYS = paint(128, 64, (x, y) => Array(3).fill((((x >> 2) & 15) >> (y & 7)) & 1 ? 255 : 0));

async function expectExact({ panel, bench }, display, id = PANEL) {
  const noise = noisePicture(id, display, 1);
  for (const picture of [noise, scribble(id, noise, 1), ...(id === PANEL ? [KEYS] : [])]) {
    await display.draw(picture);
    assert.equal(difference(panel.picture(), picture), '');
  }
  await display.close();
  assert.deepEqual(bench.misuse, []);
}

// The emulator has no divider for the processor's second core to read, and says so.
console.warn = () => {};

for (const image of picoImages()) {
  const { name, circuitPython } = image;
  const test = (title, options, body) => it(title, () => emulate(async () => body(await bootPico(image, options))));
  /** Runs Python as the board's own program would. CircuitPython's files belong to the computer, so it is typed. */
  const startMain = async ({ pico }, code) => {
    if (circuitPython) await pico.exec('pass');
    else await pico.exec(`f=open('main.py','w');f.write(${JSON.stringify(code)});f.close()`);
    pico.send(circuitPython ? `\x05${code.replaceAll('\n', '\r')}\x04` : '\x04');
    await sleep(300);
  };

  describe(name, () => {
    for (const options of [{}, { bus: 'spi4', panel: 'ssd1331-96x64' }, { bus: 'spi3' }]) {
      test(`draws over ${options.bus ?? 'i2c'}`, options, async (board) => {
        const display = await board.open();
        assert.match(display.diagnostics(), /Python \d+\.\d+\.\d+ on raspberry.pi.pico/i);
        await expectExact(board, display, options.panel);
      });
    }

    test(
      'draws on pins that no hardware unit has',
      { wired: { sda: 3, scl: 8 }, panel: 'ssd1306-64x32' },
      async (board) => expectExact(board, await board.open({ pins: 'sda=3, scl=8' }), 'ssd1306-64x32'),
    );

    test('notices a power cut, short or long', {}, async (board) =>
      expectBackAfterCuts(board.panel, await board.open({ checkMs: 1000 }), PANEL),
    );

    test("takes the Pico's pins under its maker's own USB id", {}, async (board) => {
      board.pico.usbId = [0x1b4f, 0x0026];
      await expectExact(board, await board.open());
    });

    for (const options of [{ wired: null }, { address: 0x50 }]) {
      test(
        `reports a missing panel, for ${JSON.stringify(options)}, and is left at its prompt`,
        options,
        async (board) => {
          await assert.rejects(board.open(), { code: 'no-answer' });
          board.pico.send('6*7\r');
          await sleep(100);
          assert.match(board.pico.log, /42\r\n>>> $/);
        },
      );
    }

    test('names a pin that it lacks, and the other Python', {}, async (board) => {
      await assert.rejects(board.open({ pins: 'reset=44' }), { code: 'bad-option' });
      const other = circuitPython ? 'micropython' : 'circuitpython';
      await assert.rejects(board.open({ bridge: other }), {
        code: 'wrong-device',
        remedy: `Set bridge to ${image.bridge}.`,
      });
    });

    test('finds the panel after a try on the default pins', { wired: { sda: 0, scl: 1 } }, async (board) => {
      await assert.rejects(board.open(), { code: 'no-answer' });
      await expectExact(board, await board.open({ pins: 'sda=0, scl=1' }));
    });

    test('stops a busy program that has the I2C unit on other pins', {}, async (board) => {
      const bus = circuitPython
        ? 'import board,digitalio\np=digitalio.DigitalInOut(board.GP4)'
        : 'from machine import *\nI2C(0,sda=Pin(8),scl=Pin(9))';
      await startMain(board, `${bus}\nwhile 1:print('busy')\n`);
      assert.match(board.pico.log, /busy\r\nbusy/);
      await expectExact(board, await board.open());
    });

    test('names a program that catches Ctrl-C', {}, async (board) => {
      await startMain(
        board,
        'import time\nwhile 1:\n try:\n  while 1:\n   try:time.sleep(1)\n   except:pass\n except:pass\n',
      );
      await assert.rejects(board.open(), ({ code, message, remedy }) => {
        assert.doesNotMatch(remedy, /reset button/);
        return code === 'wrong-device' && message.includes('except:');
      });
    });

    test('comes back after a reload in mid-packet', {}, async (board) => {
      const { pico } = board;
      const earlier = await board.open();
      const send = pico.send.bind(pico);
      // The page dies: half a packet has gone, and its port is closed for it.
      pico.send = (bytes) => (send(bytes.slice(0, 300)), (pico.send = () => {}));
      earlier.draw(noisePicture(PANEL, earlier, 9)).catch(() => {});
      await sleep(50);
      await earlier.close();
      pico.send = send;
      await expectExact(board, await board.open());
    });

    test('sends a damaged packet again, and puts none of it on the bus', {}, async (board) => {
      const display = await board.open();
      const send = board.pico.send.bind(board.pico);
      board.pico.send = (bytes) => {
        // Two bytes change places, which a plain sum would miss.
        send(Uint8Array.of(...bytes.slice(0, 50), bytes[51], bytes[50], ...bytes.slice(52)));
        board.pico.send = send;
      };
      const picture = noisePicture(PANEL, display, 9);
      await display.draw(picture);
      assert.equal(difference(board.panel.picture(), picture), '');
      assert.ok(board.pico.log.includes('\x1e!\x1f'));
      assert.equal(display.stats.reconnects, 0);
      await expectExact(board, display);
    });

    test('gets past USB packets that are lost while the next is repeated', {}, async (board) => {
      const send = board.pico.send.bind(board.pico);
      let longWrites = 0;
      // One piece of the upload is hit, and then every third packet, in its header or its body.
      board.pico.send = (bytes) => {
        const isPacket = bytes[3] >= 0x80;
        const hit = bytes.length > 200 && (++longWrites === 2 || (isPacket && longWrites % 3 === 0));
        const at = isPacket ? 64 * (longWrites % 2) : 64;
        send(hit ? Uint8Array.from(bytes).copyWithin(at, at + 64, at + 128) : bytes);
      };
      const display = await board.open();
      for (let seed = 2; seed < 8; seed++) await display.draw(noisePicture(PANEL, display, seed));
      assert.equal(display.stats.reconnects, 0);
      await expectExact(board, display);
    });

    test('frees a panel that was cut off in an ACK', {}, async (board) => {
      // A START and the panel's address, with no clock for the ACK.
      const levels = [
        [1, 0],
        [0, 0],
        ...[0, 1, 1, 1, 1, 0, 0, 0].flatMap((bit) => [0, 1, 0].map((clock) => [clock, bit])),
        [0, 1],
        [1, 1],
      ];
      for (const [clock, data] of levels) board.pins.set({ clock, data });
      board.pico.mcu.gpio[4].setInputValue(false);
      assert.ok(board.pins.pulling);
      await expectExact(board, await board.open());
    });

    test('takes no pixels for Python once it has restarted', {}, async (board) => {
      const { pico } = board;
      const display = await openDisplay({ panel: PANEL, bridge: image.bridge, device: pico });
      const { receiver } = pico;
      pico.receiver = null;
      for (const key of '\x03\x02') (pico.send(key), await sleep(100));
      Object.assign(pico, { receiver, log: '' });
      const text = '\r\x03\rprint(6*7*1001)\r'.repeat(60);
      const code = paint(128, 64, (x, y) =>
        Array(3).fill((text.charCodeAt(128 * (y >> 3) + x) >> (y & 7)) & 1 ? 255 : 0),
      );
      await assert.rejects(display.draw(scribble(PANEL, code, 2)));
      await expectExact(board, display);
      assert.doesNotMatch(pico.log, /42042|SyntaxError|NameError/);
    });

    if (circuitPython) {
      test('frees the pins that a display holds', {}, async (board) => {
        const printed = await board.pico.exec(
          'import board,busio,displayio;displayio.I2CDisplay(busio.I2C(board.GP5,board.GP4),device_address=60)',
        );
        assert.doesNotMatch(printed, /Error/);
        await expectExact(board, await board.open());
      });

      test("frees the board's shared bus, which a display has kept", {}, async (board) => {
        const printed = await board.pico.exec(
          'import board,displayio;displayio.I2CDisplay(board.STEMMA_I2C(),device_address=60)',
        );
        assert.doesNotMatch(printed, /Error/);
        await expectExact(board, await board.open());
      });
      return;
    }

    const boot = ({ pico }, code) => pico.exec(`f=open('boot.py','w');f.write(${JSON.stringify(code)});f.close()`);

    test('draws while a timer from boot.py prints', {}, async (board) => {
      await boot(
        board,
        "import machine\nt=machine.Timer(period=15,callback=lambda t:print('12 0\\nOK> ValueError: pin'))\n",
      );
      await expectExact(board, await board.open());
      assert.ok(board.pico.log.split('12 0').length > 20);
    });

    test('draws with no viper, crc32 or deflate', {}, async (board) => {
      const hide =
        "import builtins as b\ni=b.__import__;e=b.exec\ndef m(n,*a):\n if n in('binascii','deflate','zlib'):raise ImportError\n return i(n,*a)\ndef x(s,*a):\n if s[0]=='@':raise SyntaxError\n e(s,*a)\nb.__import__=m;b.exec=x\n";
      await boot(board, hide);
      await expectExact(board, await board.open());
      assert.match(board.pico.log, /\|rp2\|[\d.]+\|\|/);
    });

    test(
      'draws on a module that never acknowledges',
      { quirks: { neverAcks: true }, panel: 'ssd1306-64x32' },
      async (board) => expectExact(board, await board.open({ ignoreAck: true }), 'ssd1306-64x32'),
    );
  });
}
