import type { Bench } from '../bench.js';
import { Circuit } from '../circuit.js';
import { refuse, UARTS, type BridgeOptions, type Rig } from '../rig.js';
import { PythonBoard } from './board.js';
import { CIRCUITPYTHON_BOARDS, MICROPYTHON_BOARDS } from './boards.js';
import { Machine } from './machine.js';
import type { Firmware } from './program.js';

let boardsMade = 0;

export function pythonRig(bench: Bench, options: BridgeOptions, bus: string | undefined): Rig {
  const name = options.bridge as Firmware['name'];
  const circuitPython = name === 'circuitpython';
  const boards = circuitPython ? CIRCUITPYTHON_BOARDS : MICROPYTHON_BOARDS;
  const {
    uart,
    board = uart && !circuitPython ? 'esp32' : 'pico',
    firmware = circuitPython ? '9.1.4' : '1.25.0',
  } = options;
  const spec = Object.hasOwn(boards, board) ? boards[board] : refuse('board', board, Object.keys(boards));
  const adapter = uart ?? (spec.usbId ? undefined : 'ch340');
  const own = options.usbId?.split(':').map((part) => parseInt(part, 16)) ?? spec.usbId!;
  const id = adapter ? UARTS[adapter] : own;
  const circuit = new Circuit();
  const machine = new Machine(bench, circuit, spec);
  // From 1.24 MicroPython clocks a Pico's SPI from 48 MHz, and before that from the processor's 125 MHz.
  if (board === 'pico') machine.spiSourceHz = !circuitPython && Number(firmware.split('.')[1]) >= 24 ? 48e6 : 125e6;
  const has = (circuitPython && !adapter ? 'u' : '') + (options.minimal ? '' : circuitPython ? 'cd' : 'vcd');
  const uniqueId = options.serialNumber ?? `e6614c311b${(++boardsMade).toString(16).padStart(6, '0')}`;
  const wired = Object.entries(spec.wires).filter(([signal]) => signal !== 'reset' || bus !== 'i2c' || spec.builtIn);
  const pinName = (pin: number): string => `GPIO${pin}`;
  return {
    model: new PythonBoard(bench, machine, { name, version: firmware, has, uniqueId }, id, adapter !== undefined),
    circuits: [circuit],
    buses: spec.builtIn ? 'i2c' : 'i2c spi4 spi3',
    pins: Object.fromEntries(wired.map(([signal, pin]) => [signal, typeof pin === 'number' ? pinName(pin) : pin])),
    pinName,
    hasSerialNumber: id[0] !== UARTS.ch340[0],
  };
}
