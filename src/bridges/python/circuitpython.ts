import type { Bus } from '../../buses/bus.js';
import { problem } from '../../errors.js';
import { keys } from '../../text.js';
import type { AnyBridge, Layout, Pins, Signal } from '../bridge.js';
import type { SerialPortLike } from '../device.js';
import { openPython, pythonClocks, type Dialect } from './link.js';
import { behindUart } from './pace.js';
import { BusKind, programWith } from './protocol.js';

const ADAFRUIT = 0x239a;
/** What a UART console's input ring holds, on an ESP32 and on other chips. */
const RING = { espressif: 126, other: 62 };

/**
 * A display's bus outlives a soft reset and keeps its pins, so it is released, as is the board's shared bus that a
 * built-in one uses. The USB console is five times quicker than `sys.stdin`, but only boards with native USB have it.
 */
const SET_UP = ` import board,busio,digitalio,microcontroller as m
 try:
  import displayio
  displayio.release_displays()
  if hasattr(board,'DISPLAY'):
   for x in'I2C','SPI':
    try:getattr(board,x)().deinit()
    except Exception:pass
 except ImportError:pass
 try:
  import usb_cdc
  usb_cdc.console.timeout=None;read=usb_cdc.console.readinto
 except(ImportError,AttributeError):read=sys.stdin.readinto
 about=(board.board_id,''.join('%02x'%x for x in m.cpu.uid),' '.join(x for x in dir(board) if isinstance(getattr(board,x),m.Pin)))
 made=[]
 def P(n):
  p=getattr(board,n,None) or getattr(m.pin,n,None)
  if not isinstance(p,m.Pin):raise ValueError('no pin '+n)
  return p
 def pin(n,x):
  p=digitalio.DigitalInOut(P(n));p.switch_to_output(x)
  def put(x):p.value=x
  return put
 def free():
  while made:made.pop().deinit()
 def make(k,a,b,hz):
  a=P(a);b=P(b);spi=k==${BusKind.spi}
  new=lambda io:io.SPI(a,MOSI=b) if spi else io.I2C(a,b,frequency=hz)
  try:x=new(busio)
  except ValueError as e:
   try:import bitbangio
   except ImportError:raise e
   x=new(bitbangio)
  made.append(x);x.try_lock()
  if spi:x.configure(baudrate=hz)
  return x`;

/** The names that boards give to a built-in panel's pins, and then those of their usual buses. */
const NAMES: Partial<Record<Signal, RegExp[]>> = {
  scl: [/^(OLED|DISPLAY|LCD)_SCL$/, /^SCL$/],
  sda: [/^(OLED|DISPLAY|LCD)_SDA$/, /^SDA$/],
  sck: [/^OLED_(SCK|CLK)$/, /^SCK$/],
  mosi: [/^OLED_(MOSI|DIN)$/, /^MOSI$/],
  cs: [/^OLED_CS$/],
  dc: [/^OLED_DC$/],
  reset: [/^(OLED|DISPLAY|LCD)_(RST|RESET)$/],
};

function board(i2c: Pins<string>, { dc, ...spi }: Pins<string>): Partial<Record<Bus, Layout<string>>> {
  const layout = (pins: Pins<string>): Layout<string> => ({ fixed: {}, taken: [], pins });
  return { i2c: layout(i2c), spi4: layout({ ...spi, dc }), spi3: layout(spi) };
}

const BOARDS = {
  pico: board({ scl: 'GP5', sda: 'GP4' }, { sck: 'GP18', mosi: 'GP19', cs: 'GP17', dc: 'GP20', reset: 'GP21' }),
  // D5, D6 and D9 are free on every Feather.
  other: board({ scl: 'SCL', sda: 'SDA' }, { sck: 'SCK', mosi: 'MOSI', cs: 'D5', dc: 'D6', reset: 'D9' }),
};

const dialect: Dialect = {
  label: 'CircuitPython',
  ignoresAcks: false,
  upload: (id) => ({
    name: 'circuitpython',
    program: programWith('circuitpython', SET_UP),
    longestWrite: behindUart(id) ? RING.other : 500,
    rescue: 'It must be release 8 or later.',
  }),
  inputOf: ({ platform }, id) => ({
    ring: behindUart(id) ? (platform === 'Espressif' ? RING.espressif : RING.other) : undefined,
    readUs: 1.4,
  }),
  boardOf({ version, machine, pinNames }, bus) {
    if (parseInt(version) < 8)
      throw problem('wrong-device', `This board runs CircuitPython ${version}.`, 'Install release 8 or later.');
    const find = (pattern: RegExp): string | undefined => pinNames.find((name) => pattern.test(name));
    const named = find(bus === 'i2c' ? /SDA$/ : /^(OLED_)?MOSI$/);
    if (machine.startsWith('raspberry_pi_pico') || (!named && pinNames.includes('GP4'))) return { board: 'pico' };
    const pins = { ...BOARDS.other[bus]!.pins };
    // A module on SPI may have its RES tied high, so a board that lacks the usual pin goes without.
    if (!pinNames.includes(pins.reset!)) delete pins.reset;
    for (const signal of keys(NAMES)) {
      const name = NAMES[signal]!.map(find).find(Boolean);
      // A built-in panel's reset is for its own bus, which is SPI if it has a chip select.
      const wanted = signal === 'reset' ? (bus === 'i2c') !== Boolean(find(/^(OLED|DISPLAY|LCD)_CS$/)) : signal in pins;
      if (name && wanted) pins[signal] = name;
    }
    return { board: 'other', pins };
  },
};

export const circuitpython: AnyBridge = {
  label: 'CircuitPython board',
  api: 'serial',
  // Boards have their makers' ids. These are the Pico's, the Pico W's and the Pico 2's.
  ids: [
    [ADAFRUIT, 0x80f4],
    [ADAFRUIT, 0x8120],
    [0x2e8a, 0x000b],
  ],
  anyPort: true,
  namedPins: true,
  pinNames: [],
  boards: BOARDS,
  asks: ['board', 'uniqueId'],
  clocks: pythonClocks,
  advice: 'Set pins if the wires are elsewhere.',
  open: (port: SerialPortLike, options) => openPython(dialect, port, options),
};
