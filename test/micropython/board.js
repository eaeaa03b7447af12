import { MessageChannel, Worker } from 'node:worker_threads';
import { Bench } from '../../dist/lib/simulator/bench.js';
import { Circuit } from '../../dist/lib/simulator/circuit.js';
import { Cable } from '../../dist/lib/simulator/host/cable.js';
import { VirtualSerialPort } from '../../dist/lib/simulator/host/serial-port.js';
import { PanelModel } from '../../dist/lib/simulator/panel/panel.js';
import { CIRCUITPYTHON_BOARDS, MICROPYTHON_BOARDS } from '../../dist/lib/simulator/python/boards.js';
import { Machine, PythonError } from '../../dist/lib/simulator/python/machine.js';

const bytesOf = (hex) => Buffer.from(hex, 'hex');

function callsOf(machine) {
  return {
    check: (pin) => machine.functionOf(pin)?.toUpperCase() ?? '',
    pin: (pin, level) => machine.setPin(pin, level && +level),
    level: (pin) => machine.readPin(pin),
    i2c: (unit, scl, sda, hz) => machine.openI2c(+unit, scl, sda, +hz),
    spi: (unit, hz, ...pins) => machine.openSpi(+unit, +hz, ...pins),
    writeto: (address, hex) => machine.writeTo(+address, bytesOf(hex)),
    readfrom: (address) => machine.readFrom(+address),
    write: (hex) => machine.writeSpi(bytesOf(hex)),
    start: () => machine.rawI2c.start(),
    stop: () => machine.rawI2c.stop(),
    raw: (hex) => bytesOf(hex).filter((byte) => machine.rawI2c.write(byte)).length,
  };
}

/** A board with the real interpreter, between the simulator's serial port and its panel. `hidden` are modules that it lacks. */
export async function realBoard({ bridge = 'micropython', board = 'pico', hidden = [], ...options }, pins) {
  const bench = new Bench(false);
  const circuit = new Circuit();
  const spec = (bridge === 'micropython' ? MICROPYTHON_BOARDS : CIRCUITPYTHON_BOARDS)[board];
  const calls = callsOf(new Machine(bench, circuit, spec));
  const wireOf = (pin) => circuit.wire(typeof pin === 'number' ? `GPIO${pin}` : pin);
  const wires = Object.fromEntries(
    ['scl', 'sda', 'sck', 'mosi', 'cs', 'dc', 'reset', 'power', 'rd', 'data'].map((name) => [name, wireOf(pins[name])]),
  );
  const panel = new PanelModel(bench, circuit, options.bus, wires, options);

  const bell = new Int32Array(new SharedArrayBuffer(4));
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(new URL('interpreter.js', import.meta.url), {
    workerData: { bell, answers: port2, spec: { ...spec, bridge, hidden } },
    transferList: [port2],
  });
  const input = [];
  let reading = false;
  const answer = (value) => {
    port1.postMessage(value);
    Atomics.store(bell, 0, 1);
    Atomics.notify(bell, 0);
  };
  const feed = () => {
    if (!reading || input.length === 0) return;
    reading = false;
    answer(input.splice(0));
  };
  const model = {
    vendorId: spec.usbId?.[0] ?? 0x1a86,
    productId: spec.usbId?.[1] ?? 0x7523,
    output: [],
    receive(bytes, arrive) {
      input.push(...bytes.filter(arrive));
      feed();
    },
  };
  const port = new VirtualSerialPort(model, new Cable(bench));
  worker.on('message', ({ call, output }) => {
    model.output.push(...output);
    model.flush();
    reading = call === 'read';
    if (reading) return feed();
    const [name, ...words] = call.split(' ');
    try {
      answer(String(calls[name](...words) ?? 0));
    } catch (error) {
      if (!(error instanceof PythonError)) throw error;
      answer(`${error.kind}: ${error.message}`);
    }
  });
  await new Promise((resolve, reject) => worker.once('message', resolve).once('error', reject));
  return { port, panel, bench, stop: () => worker.terminate() };
}
