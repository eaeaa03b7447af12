import type { AnyBridge } from '../bridges/bridge.js';
import { forSystem } from '../system.js';

const ADVICE = {
  usb: {
    chromeos: 'On a managed Chromebook, ask the administrator to allow the device by policy.',
    android: 'Use an OTG adapter, and accept the prompt from Android.',
    windows: 'On Windows, give the bridge the WinUSB driver with Zadig.',
    macos: "On macOS, allow the accessory to connect, and remove FTDI's own driver if it is installed.",
    linux: 'On Linux, add a udev rule for the bridge and unbind its kernel driver.',
  },
  serial: {
    chromeos: 'If ChromeOS offers the device to Linux or Android, decline.',
    android: 'Web Serial over USB may be missing on Android. Use a WebUSB bridge.',
    windows: 'On Windows, look for its COM port in Device Manager, and install its driver if there is none.',
    macos: 'On macOS, allow the accessory to connect. An older system needs a driver for a CH340.',
    linux: 'On Linux, join the dialout group and log in again. Remove brltty if it takes the port.',
  },
};

/** What to check when the chooser was empty. */
export function checklist({ label, api }: AnyBridge): string[] {
  if (api === 'none') return [];
  return [
    `Check that the ${label} is plugged into this computer.`,
    'Try another cable. Some carry only power.',
    forSystem(ADVICE[api]),
    `Check that the site's settings allow ${api === 'usb' ? 'USB devices' : 'serial ports'}.`,
  ];
}
