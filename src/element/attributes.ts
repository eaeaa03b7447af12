import type { ComplexAttributeConverter, LitElement, PropertyDeclarations, PropertyValues } from 'lit';
import type { Device } from '../bridges/device.js';
import type { DeviceAccess } from '../devices/access.js';
import type { DisplayOptions } from '../settings/options.js';
import { BaseElement } from './base-element.js';

/** Text that is not a number is kept as it is, so that the error can quote it. */
const numeric: ComplexAttributeConverter = {
  fromAttribute: (text) => (text?.trim() && !isNaN(Number(text)) ? Number(text) : (text ?? undefined)),
};

/** Some templates write `mirror="false"`. */
export const flag: ComplexAttributeConverter = {
  fromAttribute: (text) => text !== null && text.trim().toLowerCase() !== 'false',
};

/** The driver's options as attributes and properties. */
export class OptionsElement extends BaseElement {
  static override properties: PropertyDeclarations = {
    panel: {},
    bridge: {},
    bus: {},
    address: {},
    muxChannel: { attribute: 'mux-channel', converter: numeric },
    muxAddress: { attribute: 'mux-address' },
    clockHz: { attribute: 'clock-hz', converter: numeric },
    pins: {},
    board: {},
    channel: {},
    baudRate: { attribute: 'baud-rate', converter: numeric },
    usbId: { attribute: 'usb-id' },
    serialNumber: { attribute: 'serial-number' },
    rotation: { converter: numeric },
    mirror: { converter: flag },
    color: {},
    dither: {},
    tolerance: { converter: numeric },
    contrast: { converter: numeric },
    invert: { converter: flag },
    supply: {},
    refreshMs: { attribute: 'refresh-ms', converter: numeric },
    checkMs: { attribute: 'check-ms', converter: numeric },
    noHardwareScroll: { attribute: 'no-hardware-scroll', converter: flag },
    ignoreAck: { attribute: 'ignore-ack', converter: flag },
    shiftMs: { attribute: 'shift-ms', converter: numeric },
    dimAfterMs: { attribute: 'dim-after-ms', converter: numeric },
    sleepAfterMs: { attribute: 'sleep-after-ms', converter: numeric },
    quietHours: { attribute: 'quiet-hours' },
    quietContrast: { attribute: 'quiet-contrast', converter: numeric },
    offOnPagehide: { attribute: 'off-on-pagehide', converter: flag },
    device: { attribute: false },
    navigator: { attribute: false },
  };

  /** A module's id, or a definition. As an attribute, a definition is JSON. */
  declare panel?: DisplayOptions['panel'];
  /** The bridge's id. */
  declare bridge?: DisplayOptions['bridge'];
  /** `i2c`, `spi4`, `spi3`, `8080` or `6800`. The default is the first that both module and bridge have. */
  declare bus?: DisplayOptions['bus'];
  /** The I2C address. The default is to try 0x3C, then 0x3D. */
  declare address?: number | string;
  /** The channel, 0 to 7, of a TCA9548A multiplexer that the panel is behind. */
  declare muxChannel?: number;
  /** That multiplexer's address. The default is 0x70. */
  declare muxAddress?: number | string;
  /** The bus clock. The default is the module's rating. */
  declare clockHz?: number;
  /** Pins in place of the defaults, such as `dc=AD6, reset=none`. */
  declare pins?: DisplayOptions['pins'];
  /** Which board's default pins to use. */
  declare board?: string;
  /** `A` or `B`, on an FT2232H or FT4232H. */
  declare channel?: DisplayOptions['channel'];
  /** The rate of a serial bridge behind a UART. */
  declare baudRate?: number;
  /** Which device to find, as `vendor:product` in hex. */
  declare usbId?: string;
  /** Which of several to find: a WebUSB bridge's serial number, or a Python board's unique id in hex. */
  declare serialNumber?: string;
  /** Turns the picture clockwise by 0, 90, 180 or 270 degrees. */
  declare rotation?: number;
  /** Mirrors the picture left to right. */
  declare mirror?: boolean;
  /** `rgb565` or `rgb666`, on colour modules. */
  declare color?: DisplayOptions['color'];
  /** The default suits the content: `floyd-steinberg` for photos, `ordered` for video, and `none` for the rest. */
  declare dither?: DisplayOptions['dither'];
  /** A pixel that has moved by no more than this, of 255, is left until the next refresh. The default is 10 for video, and 0 for the rest. */
  declare tolerance?: number;
  /** From 0 to 1. The default is the vendor's value. */
  declare contrast?: number;
  /** Swaps light and dark. */
  declare invert?: boolean;
  /** `internal` or `external`. */
  declare supply?: DisplayOptions['supply'];
  /** The longest time between refreshes. The default is 60000, and 0 is never. */
  declare refreshMs?: number;
  /** How often an I2C panel is asked whether it is still lit, to notice a power cut. */
  declare checkMs?: number;
  /** Never moves the controller's start line to scroll. */
  declare noHardwareScroll?: boolean;
  /** Carries on when an I2C module does not acknowledge. */
  declare ignoreAck?: boolean;
  /** Moves the picture by a pixel this often, against burn-in. */
  declare shiftMs?: number;
  /** Dims the panel when the picture has been still for this long. */
  declare dimAfterMs?: number;
  /** Turns the panel off when the picture has been still for this long. */
  declare sleepAfterMs?: number;
  /** Local times between which the glass is off, such as `22:00-06:30` or `10pm-6:30am`. */
  declare quietHours?: string;
  /** From 0 to 1. In the quiet hours the glass has this contrast instead of being off. */
  declare quietContrast?: number;
  /** Powers the panel down when the user leaves the page. */
  declare offOnPagehide?: boolean;
  /** The `USBDevice`, `SerialPort` or I2C bus. Setting it connects, and the chooser sets it. */
  declare device?: Device;
  /** Where devices are found, if not in the browser's `navigator`. A simulator has one. */
  declare navigator?: DeviceAccess;

  /** @internal Vue clears a number by setting the property to 0 and then removing the attribute, which it never set. */
  override removeAttribute(name: string): void {
    const key = name as keyof this;
    const declared = (this.constructor as typeof LitElement).elementProperties.has(name);
    if (declared && this[key] === 0 && !this.hasAttribute(name)) this[key] = undefined!;
    super.removeAttribute(name);
  }

  protected override willUpdate(changed: PropertyValues): void {
    // A framework may pass a bare attribute to the property, as "".
    for (const [name, { converter }] of (this.constructor as typeof LitElement).elementProperties) {
      const key = name as keyof this;
      if (converter === flag && changed.has(name) && typeof this[key] === 'string')
        this[key] = flag.fromAttribute!(this[key]) as this[keyof this];
    }
  }
}
