import type { Signal } from '../bridges/bridge.js';
import type { BridgeId } from '../bridges/bridges.js';
import type { Bus } from '../buses/bus.js';
import type { PanelDefinition, Supply } from '../panels/panel.js';
import type { PanelId } from '../panels/presets.js';
import type { Rotation } from '../pixels/orientation.js';
import type { Dither } from '../pixels/quantizer.js';

/** Editors offer the known values, and any other spelling is checked when the program runs. */
type Suggested<T> = T | (string & {});

/** A bridge pin for each signal, by name or number. `null` or `"none"` means that it is not wired. */
export type PinOptions = Partial<Record<Signal, string | number | null>>;

/** What is connected, and how to drive it. */
export interface DisplayOptions {
  /** A module's id, or a definition. Required. */
  panel: Suggested<PanelId> | PanelDefinition;
  /** The bridge's id. Required. */
  bridge: Suggested<BridgeId>;
  /** `i2c`, `spi4`, `spi3`, `8080` or `6800`. The default is the first that both module and bridge have. */
  bus?: Suggested<Bus>;
  /** The I2C address, as `0x3C`, `3C`, `60` or `0x78`. The default is to try 0x3C, then 0x3D. */
  address?: number | string;
  /** The channel, 0 to 7, of a TCA9548A multiplexer that the panel is behind. */
  muxChannel?: number;
  /** That multiplexer's address. The default is 0x70. */
  muxAddress?: number | string;
  /** The bus clock, rounded down to one that the bridge can make. The default is the module's rating. */
  clockHz?: number;
  /** Pins in place of the defaults, as an object or as text such as `dc=AD6, reset=none, power=AC0`. */
  pins?: PinOptions | string;
  /** Whose default pins to use, such as `programmer` for the CH341A. Most boards say what they are. */
  board?: string;
  /** `A` (the default) or `B`, on an FT2232H or FT4232H. */
  channel?: Suggested<'A' | 'B'> | number;
  /** The serial rate of a Python board behind a UART (115200), or of an SC18IM704 (460800). */
  baudRate?: number;
  /** Which device to find, as `vendor:product` in hex. Needed for a serial bridge behind a generic UART. */
  usbId?: string;
  /** Which of several to find: a WebUSB bridge's serial number, or a Python board's unique id in hex. */
  serialNumber?: string;
  /** Turns the picture clockwise by 0 (the default), 90, 180 or 270 degrees. */
  rotation?: Rotation | (number & {});
  /** Mirrors the picture left to right. */
  mirror?: boolean;
  /** `rgb565` (the default) or `rgb666`, on colour modules. */
  color?: Suggested<'rgb565' | 'rgb666'>;
  /** `none` (the default), `ordered`, `floyd-steinberg` or `atkinson`. */
  dither?: Suggested<Dither>;
  /** From 0 (the default) to 255. A pixel that has moved by no more than this in every channel is left until the next refresh. */
  tolerance?: number;
  /** From 0 to 1. The default is the vendor's value. */
  contrast?: number;
  /** Swaps light and dark. */
  invert?: boolean;
  /** `internal` (the default where the module has a charge pump) or `external`. */
  supply?: Suggested<Supply>;
  /** The longest time between refreshes of every register and the picture. The default is 60000, and 0 is never. */
  refreshMs?: number;
  /** How often an I2C panel is asked whether it is still lit, to notice a power cut. The default, 0, is never. */
  checkMs?: number;
  /** Never moves the controller's start line to scroll. */
  noHardwareScroll?: boolean;
  /** Carries on when an I2C module does not acknowledge. */
  ignoreAck?: boolean;
  /** Moves the picture by a pixel this often, against burn-in. The default, 0, is never. */
  shiftMs?: number;
  /** Dims the panel when the picture has been still for this long. The default, 0, is never. */
  dimAfterMs?: number;
  /** Turns the panel off when the picture has been still for this long. The default, 0, is never. */
  sleepAfterMs?: number;
  /** Local times between which the glass is off, such as `22:00-06:30` or `10pm-6:30am`. */
  quietHours?: string;
  /** From 0 to 1. In the quiet hours the glass has this contrast instead of being off. */
  quietContrast?: number;
  /** Powers the panel down when the user leaves the page. */
  offOnPagehide?: boolean;
}

export const OPTION_NAMES = [
  'panel',
  'bridge',
  'bus',
  'address',
  'muxChannel',
  'muxAddress',
  'clockHz',
  'pins',
  'board',
  'channel',
  'baudRate',
  'usbId',
  'serialNumber',
  'rotation',
  'mirror',
  'color',
  'dither',
  'tolerance',
  'contrast',
  'invert',
  'supply',
  'refreshMs',
  'checkMs',
  'noHardwareScroll',
  'ignoreAck',
  'shiftMs',
  'dimAfterMs',
  'sleepAfterMs',
  'quietHours',
  'quietContrast',
  'offOnPagehide',
] as const satisfies readonly (keyof DisplayOptions)[];
