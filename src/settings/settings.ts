import type { AnyBridge } from '../bridges/bridge.js';
import { BRIDGES, type BridgeId } from '../bridges/bridges.js';
import type { UsbId } from '../bridges/device.js';
import { BUSES, type Bus } from '../buses/bus.js';
import { CHIPS } from '../controllers/chips.js';
import { oledError } from '../errors.js';
import { definitionWarnings } from '../panels/definition-warnings.js';
import type { Panel, Supply } from '../panels/panel.js';
import { resolvePanel, vendorContrast } from '../panels/resolve.js';
import type { Rotation } from '../pixels/orientation.js';
import type { PictureOptions } from '../pixels/picture.js';
import { DITHERS } from '../pixels/quantizer.js';
import { isRecord, keys, matchId, quote, didYouMean } from '../text.js';
import { warning, type OledWarning } from '../warnings.js';
import { OPTION_NAMES, type DisplayOptions } from './options.js';
import { parseQuietHours, type QuietHours } from './quiet-hours.js';
import { address, badOption, boolean, choice, interval, isBlank, multiplexerAddress, number, usbId } from './values.js';
import { PinResolver } from './pin-resolver.js';

/** Options once they are checked, with their defaults. */
export interface Settings extends PictureOptions {
  bridgeId: BridgeId;
  bridge: AnyBridge;
  bus: Bus;
  address: number | undefined;
  /** The multiplexer that the panel is behind. */
  mux: { address: number; channel: number } | undefined;
  clockHz: number;
  channel: number;
  baudRate: number | undefined;
  usbId: UsbId | undefined;
  serialNumber: string | undefined;
  contrast: number;
  invert: boolean;
  supply: Supply;
  refreshMs: number;
  /** 0 where the panel cannot answer, whatever the option says. */
  checkMs: number;
  scroll: boolean;
  ignoreAck: boolean;
  shiftMs: number;
  dimAfterMs: number;
  sleepAfterMs: number;
  quietHours: QuietHours | undefined;
  quietContrast: number | undefined;
  offOnPagehide: boolean;
  /** Options that are probably not what was meant. */
  warnings: OledWarning[];
  /** Default pins can depend on the device that turns up. */
  pinResolver: PinResolver;
}

const BRIDGE_ALIASES: Record<string, BridgeId> = {
  ft2232h: 'ft232h',
  ft4232h: 'ft232h',
  ch347t: 'ch347',
  ch347f: 'ch347',
  i2cmini: 'i2cdriver',
};

export function resolveBridge(typed: unknown): BridgeId {
  const ids = keys(BRIDGES);
  const id = matchId(typed, ids) ?? BRIDGE_ALIASES[matchId(typed, keys(BRIDGE_ALIASES)) ?? ''];
  if (id) return id;
  const message = isBlank(typed) ? 'No bridge is named.' : `There is no bridge ${quote(typed)}.`;
  throw oledError('unknown-bridge', message, `${didYouMean(typed, ids)}The bridges are: ${ids.join(', ')}.`);
}

export const busesOf = (bridge: AnyBridge): Bus[] => BUSES.filter((bus) => Object.values(bridge.boards)[0][bus]);

function resolveBus(typed: unknown, panel: Panel, id: BridgeId): Bus {
  const shared = (bridge: AnyBridge): Bus[] => busesOf(bridge).filter((bus) => panel.buses[bus]);
  const usable = shared(BRIDGES[id]);
  const bus = isBlank(typed) ? usable[0] : matchId(typed, ['spi']) ? 'spi4' : matchId(typed, BUSES);
  if (bus && usable.includes(bus)) return bus;

  let message = `The ${panel.name} and the ${id} have no bus in common.`;
  if (bus) message = `The ${panel.buses[bus] ? id : panel.name} has no ${bus} bus.`;
  else if (!isBlank(typed)) message = `There is no bus ${quote(typed)}.`;
  const others = keys(BRIDGES).filter((other) => other !== id && shared(BRIDGES[other]).length > 0);
  const here = usable.length > 0 ? `With this bridge, use ${usable.join(' or ')}. ` : '';
  const elsewhere = others.map((other) => `${other} (${shared(BRIDGES[other]).join(', ')})`).join(', ');
  throw oledError(
    'unsupported-bus',
    message,
    `${bus ? '' : didYouMean(typed, BUSES)}${here}This module also works with: ${elsewhere}.`,
  );
}

function resolveMux({ muxChannel, muxAddress }: DisplayOptions, bus: Bus): Settings['mux'] {
  const channel = choice('muxChannel', muxChannel, [...'01234567']);
  if (channel === undefined && isBlank(muxAddress)) return undefined;
  if (channel === undefined) badOption('muxChannel', muxChannel, 'a channel from 0 to 7, since muxAddress is set');
  if (bus !== 'i2c') badOption('bus', bus, 'i2c, since muxChannel is set');
  return { channel: Number(channel), address: multiplexerAddress(muxAddress) };
}

const cannotCheck = (bus: Bus): OledWarning =>
  warning(
    'no-power-check',
    `checkMs does nothing ${bus === 'i2c' ? 'with ignoreAck' : `on ${bus}`}, since the panel cannot answer.`,
    'Remove it, and lower refreshMs to recover sooner from a power cut.',
  );

/** The options that shape the picture. A preview needs no more. */
export function resolvePicture(options: Omit<DisplayOptions, 'bridge'>): PictureOptions {
  const panel = resolvePanel(options.panel);
  const color = choice('color', options.color, ['rgb565', 'rgb666']) ?? 'rgb565';
  const chip = CHIPS[panel.chip];
  if (color === 'rgb666' && chip.pixels === 'color' && !chip.rgb666)
    badOption('color', options.color, `rgb565, which is all that the ${panel.chip} has`);
  return {
    panel,
    color,
    rotation: Number(choice('rotation', options.rotation, ['0', '90', '180', '270']) ?? 0) as Rotation,
    mirror: boolean('mirror', options.mirror),
    dither: choice('dither', options.dither, DITHERS) ?? 'none',
  };
}

export function resolveSettings(options: DisplayOptions, id?: UsbId): Settings {
  if (!isRecord(options))
    throw oledError('bad-option', 'The options are missing.', 'Pass an object with panel and bridge.');
  for (const name of Object.keys(options)) {
    if (name === 'device' || name === 'navigator' || (OPTION_NAMES as readonly string[]).includes(name)) continue;
    throw oledError(
      'bad-option',
      `There is no option ${quote(name)}.`,
      `${didYouMean(name, OPTION_NAMES)}The options are: ${OPTION_NAMES.join(', ')}.`,
    );
  }
  const picture = resolvePicture(options);
  const { panel } = picture;
  const bridgeId = resolveBridge(options.bridge);
  const bridge: AnyBridge = BRIDGES[bridgeId];
  const bus = resolveBus(options.bus, panel, bridgeId);
  const { slowest, fit } = bridge.clocks(bus);
  const channels = ['A', '0', 'B', '1'].slice(0, 2 * (bridge.channels ?? 1));
  const ignoreAck = boolean('ignoreAck', options.ignoreAck);
  const checkMs = interval('checkMs', options.checkMs) ?? 0;
  const canAnswer = bus === 'i2c' && !ignoreAck;

  const settings: Settings = {
    ...picture,
    bridgeId,
    bridge,
    bus,
    address: address(options.address),
    mux: resolveMux(options, bus),
    clockHz: fit(
      number('clockHz', isBlank(options.clockHz) ? panel.buses[bus] : options.clockHz, slowest, 60_000_000)!,
    ),
    channel: channels.indexOf(choice('channel', options.channel, channels) ?? 'A') >> 1,
    baudRate: number('baudRate', options.baudRate, 9600, 12_000_000),
    usbId: usbId(options.usbId),
    serialNumber: isBlank(options.serialNumber) ? undefined : String(options.serialNumber).trim(),
    tolerance: number('tolerance', options.tolerance, 0, 255) ?? 0,
    contrast: number('contrast', options.contrast, 0, 1) ?? vendorContrast(panel),
    invert: boolean('invert', options.invert),
    supply: choice('supply', options.supply, panel.supplies) ?? panel.supplies[0],
    refreshMs: interval('refreshMs', options.refreshMs) ?? 60_000,
    checkMs: canAnswer ? checkMs : 0,
    scroll: !boolean('noHardwareScroll', options.noHardwareScroll),
    ignoreAck,
    shiftMs: interval('shiftMs', options.shiftMs) ?? 0,
    dimAfterMs: interval('dimAfterMs', options.dimAfterMs) ?? 0,
    sleepAfterMs: interval('sleepAfterMs', options.sleepAfterMs) ?? 0,
    quietHours: parseQuietHours(options.quietHours),
    quietContrast: number('quietContrast', options.quietContrast, 0, 1),
    offOnPagehide: boolean('offOnPagehide', options.offOnPagehide),
    warnings: [definitionWarnings.get(panel), checkMs > 0 && !canAnswer ? cannotCheck(bus) : undefined].filter(
      (one) => one !== undefined,
    ),
    pinResolver: new PinResolver(bridge, bus, options),
  };
  settings.pinResolver.check(id ?? settings.usbId);
  return settings;
}
