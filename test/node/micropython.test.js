// The driver and its Python program, on the real interpreter.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SerialPipe } from '../../dist/lib/bridges/serial-pipe.js';
import { startProgram } from '../../dist/lib/bridges/micropython/repl.js';
import { openDisplay } from '../../dist/lib/driver.js';
import { realBoard } from '../micropython/board.js';
import { difference, noisePicture, scribble } from '../support/pictures.js';

const I2C = { panel: 'ssd1315-72x40', bus: 'i2c' };
const I2C_PINS = { sda: 4, scl: 5 };
const SPI_PINS = { sck: 18, mosi: 19, cs: 17, reset: 21 };

async function start(t, options, pins) {
  const board = await realBoard(options, pins);
  t.after(board.stop);
  const { panel, bus } = options;
  return { ...board, open: (more) => openDisplay({ panel, bus, bridge: 'micropython', device: board.port, ...more }) };
}

async function expectExact(board, display, panel, seed = 1) {
  const first = noisePicture(panel, display, seed);
  for (const picture of [first, scribble(panel, first, seed)]) {
    await display.draw(picture);
    assert.equal(difference(board.panel.picture(), picture), '');
  }
}

for (const [name, options, pins, more] of [
  ['I2C', I2C, I2C_PINS],
  ['I2C on pins that no hardware unit has', I2C, { sda: 3, scl: 8 }, { pins: { sda: 3, scl: 8 } }],
  ['I2C with no ACKs', { ...I2C, quirks: { neverAcks: true } }, I2C_PINS, { ignoreAck: true }],
  ['4-wire SPI', { panel: 'ssd1351-128x128', bus: 'spi4' }, { ...SPI_PINS, dc: 20 }],
  ['3-wire SPI', { panel: 'sh1106-128x64', bus: 'spi3' }, SPI_PINS],
]) {
  test(`the real interpreter draws over ${name}`, async (t) => {
    const board = await start(t, options, pins);
    const display = await board.open(more);
    await expectExact(board, display, options.panel);
    await display.close();
    assert.deepEqual(board.bench.misuse, []);
  });
}

test('the real interpreter reports a silent panel and a bad pin, and is left at its prompt', async (t) => {
  const board = await start(t, { ...I2C, address: 0x50 }, I2C_PINS);
  await assert.rejects(board.open(), { code: 'no-answer' });
  await assert.rejects(board.open({ pins: { sda: 44 } }), { code: 'bad-option' });
  const pipe = await SerialPipe.open(board.port, 115_200);
  await pipe.write('6 * 7\r');
  assert.match(await pipe.until('42'), /6 \* 7/);
  await pipe.close();
});

test('the real interpreter recovers from a reload in mid-frame, and from dropped bytes', async (t) => {
  const board = await start(t, I2C, I2C_PINS);
  const earlier = await SerialPipe.open(board.port, 115_200);
  await startProgram(earlier);
  await earlier.write('AQIDBAUGBw');
  await earlier.close();

  const display = await board.open();
  await expectExact(board, display, I2C.panel);
  board.port.lose(4);
  await assert.rejects(display.draw(noisePicture(I2C.panel, display, 2)), { code: 'bridge-error' });
  await expectExact(board, display, I2C.panel, 3);
  await display.close();
});
