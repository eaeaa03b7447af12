// The bridges that can be simulated, and how panels are wired to them unless told otherwise.
import type { Bench } from './bench.js';
import { Ch341a } from './bridges/ch341a.js';
import { Ch347 } from './bridges/ch347.js';
import { I2cDriver, SpiDriver } from './bridges/excamera.js';
import { Ftdi } from './bridges/ftdi.js';
import { Machine } from './bridges/machine.js';
import { MicroPythonBoard } from './bridges/micropython.js';
import { Sc18im704 } from './bridges/sc18im704.js';
import { Circuit } from './circuit.js';
import type { SerialModel } from './host/serial-port.js';
import type { UsbModel } from './host/usb-device.js';

export interface BridgeOptions {
  /** A bridge's id, or `ft2232h`, `ft4232h` or `ch347f`. */
  bridge: string;
  /** `pico`, `esp32` or `esp32-c3` for MicroPython, and `breakout` or `programmer` for the CH341A. */
  board?: string;
  /** The USB UART in front of an ESP32 or an SC18IM704. The default is `ch340`. */
  uart?: 'ch340' | 'ch341' | 'cp2102' | 'ftdi';
  /** The version, such as `0241` for an early CH347T, or `1.19` for MicroPython. */
  firmware?: string;
  /** Jumpers a CH341A as a UART. */
  uartJumper?: boolean;
  /** Puts an FTDI chip on a full-speed link, with 64-byte packets. */
  fullSpeed?: boolean;
  /** How long an MPSSE pin command lasts in timing checks. The default, 100, is the shortest that is reported. */
  pinCommandNs?: number;
}

export interface Rig {
  model: UsbModel | SerialModel;
  /** One for each channel. */
  circuits: Circuit[];
  buses: string;
  /** Pin names by signal, for every bus at once. */
  pins: Record<string, string>;
  /** A pin's name from its number. */
  pinName(pin: number): string;
  /** Second names of pins. */
  aliases?: Record<string, string>;
  hasSerialNumber: boolean;
  /** Pins that the board does not bring out. */
  missing?: string[];
}

const UARTS = { ch340: [0x1a86, 0x7523], ch341: [0x1a86, 0x5523], cp2102: [0x10c4, 0xea60], ftdi: [0x0403, 0x6001] };
const eight = (prefix: string): string[] => Array.from({ length: 8 }, (_, i) => prefix + i);
const gpio = (pin: number): string => `GPIO${pin}`;
const NAMED = { scl: 'SCL', sda: 'SDA', sck: 'SCK', mosi: 'MOSI' };

const BOARD_PINS: Record<string, Record<string, number>> = {
  pico: { sda: 4, scl: 5, sck: 18, mosi: 19, cs: 17, dc: 20, reset: 21 },
  esp32: { sda: 21, scl: 22, sck: 14, mosi: 13, cs: 27, dc: 26, reset: 25 },
  'esp32-c3': { sda: 5, scl: 6, sck: 4, mosi: 3, cs: 7, dc: 10, reset: 1 },
};

export function refuse(what: string, value: unknown, allowed: string[]): never {
  throw new RangeError(`The simulator has no ${what} "${String(value)}" here. Use one of: ${allowed.join(', ')}.`);
}

type Builder = (bench: Bench, options: BridgeOptions, bus: string | undefined) => Rig;

const ftdi: Builder = (bench, { bridge, fullSpeed, pinCommandNs = 100 }) => {
  const names = [...eight('AD'), ...eight('AC')];
  const circuits = bridge === 'ft232h' ? [new Circuit(names)] : [new Circuit(names), new Circuit(names)];
  for (const circuit of circuits) circuit.pullsUp = true;
  return {
    model: new Ftdi(bench, circuits, bridge, fullSpeed ? 64 : 512, pinCommandNs),
    circuits,
    buses: bridge === 'ft4232h' ? 'i2c spi4 spi3' : 'i2c spi4 spi3 8080 6800',
    pins: { scl: 'AD0', sda: 'AD1', sck: 'AD0', mosi: 'AD1', cs: 'AD3', dc: 'AD4', reset: 'AD5', wr: 'AD6', rd: 'AD7' },
    pinName: (pin) => names[pin],
    hasSerialNumber: true,
  };
};

const ch341a: Builder = (bench, { board = 'breakout', uartJumper = false }, bus) => {
  if (board !== 'breakout' && board !== 'programmer') refuse('board', board, ['breakout', 'programmer']);
  const circuit = new Circuit(eight('D'));
  const controls: Rig['pins'] =
    board === 'breakout' ? { cs: 'D0', dc: 'D1', reset: 'D2' } : { [bus === 'spi4' ? 'dc' : 'cs']: 'D0' };
  return {
    model: new Ch341a(bench, circuit, uartJumper),
    circuits: [circuit],
    buses: 'i2c spi4 spi3',
    pins: { ...NAMED, sck: 'D3', mosi: 'D5', ...controls },
    pinName: (pin) => `D${pin}`,
    hasSerialNumber: false,
    missing: board === 'programmer' ? ['D1', 'D2', 'D4'] : [],
  };
};

const ch347: Builder = (bench, { bridge, board, firmware = '0441' }) => {
  const modelF = bridge === 'ch347f' || board === 'ch347f';
  const circuit = new Circuit([...eight('GPIO'), ...(modelF ? ['CS0', 'CS1'] : [])]);
  return {
    model: new Ch347(bench, circuit, modelF, parseInt(firmware, 16)),
    circuits: [circuit],
    buses: 'i2c spi4 spi3',
    pins: { ...NAMED, cs: 'CS0', dc: 'GPIO1', reset: 'GPIO5' },
    pinName: gpio,
    aliases: modelF ? undefined : { MISO: 'GPIO1', CS0: 'GPIO2', CS1: 'GPIO5' },
    hasSerialNumber: true,
  };
};

const micropython: Builder = (bench, { uart, board = uart ? 'esp32' : 'pico' }, bus) => {
  const numbers = BOARD_PINS[board] ?? refuse('board', board, Object.keys(BOARD_PINS));
  const circuit = new Circuit();
  const adapter = uart ?? (board === 'esp32' ? 'ch340' : undefined);
  const id = adapter ? UARTS[adapter] : board === 'pico' ? [0x2e8a, 0x0005] : [0x303a, 0x1001];
  const wired = Object.entries(numbers).filter(([signal]) => signal !== 'reset' || bus !== 'i2c');
  return {
    model: new MicroPythonBoard(bench, new Machine(bench, circuit, board), id, adapter !== undefined),
    circuits: [circuit],
    buses: 'i2c spi4 spi3',
    pins: Object.fromEntries(wired.map(([signal, pin]) => [signal, gpio(pin)])),
    pinName: gpio,
    hasSerialNumber: id[0] !== 0x1a86,
  };
};

const excamera: Builder = (bench, { bridge }) => {
  const circuit = new Circuit();
  const spi = bridge === 'spidriver';
  return {
    model: new (spi ? SpiDriver : I2cDriver)(bench, circuit),
    circuits: [circuit],
    buses: spi ? 'spi4' : 'i2c',
    pins: spi ? { ...NAMED, cs: 'CS', dc: 'A', reset: 'B' } : NAMED,
    pinName: (pin) => ['CS', 'A', 'B'][pin],
    hasSerialNumber: true,
  };
};

const sc18im704: Builder = (bench, { uart = 'ch340' }) => {
  const circuit = new Circuit(eight('GPIO'));
  return {
    model: new Sc18im704(bench, circuit, UARTS[uart]),
    circuits: [circuit],
    buses: 'i2c',
    pins: { ...NAMED, reset: 'GPIO0' },
    pinName: gpio,
    hasSerialNumber: UARTS[uart][0] !== 0x1a86,
  };
};

export const BUILDERS: Record<string, Builder> = {
  ft232h: ftdi,
  ft2232h: ftdi,
  ft4232h: ftdi,
  ch341a,
  ch347,
  ch347f: ch347,
  micropython,
  spidriver: excamera,
  i2cdriver: excamera,
  sc18im704,
};

const SIGNALS: Record<string, string> = {
  i2c: 'scl sda',
  spi4: 'sck mosi cs dc',
  spi3: 'sck mosi cs',
  8080: 'wr rd cs dc',
  6800: 'wr rd cs dc',
};

/** Each signal's bit in the circuit, or 0 where it is not wired. */
export function wireUp(
  rig: Rig,
  circuit: Circuit,
  bus: string,
  given: Record<string, string | number | null> = {},
): Record<string, number> {
  const wires: Record<string, number> = { scl: 0, sda: 0, sck: 0, mosi: 0, cs: 0, dc: 0, wr: 0, rd: 0 };
  for (const signal of `${SIGNALS[bus]} reset power`.split(' ')) {
    const pin = signal in given ? given[signal] : rig.pins[signal];
    const typed = typeof pin === 'number' ? rig.pinName(pin) : pin?.toUpperCase().replace(/^(GP|IO)(?=\d)/, 'GPIO');
    const name = typed && typed !== 'NONE' ? (rig.aliases?.[typed] ?? typed) : undefined;
    if (name && rig.missing?.includes(name)) refuse('pin', name, ['D0']);
    wires[signal] = circuit.wire(name);
  }
  wires.data = SIGNALS[bus].startsWith('wr') ? 0xff00 : 0;
  return wires;
}
