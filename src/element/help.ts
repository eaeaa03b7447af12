import type { Bridge } from '../bridges/bridge.js';

const SYSTEMS: [name: RegExp, usb: string, serial: string][] = [
  [
    /CrOS/,
    'On a managed Chromebook, ask the administrator to allow the device by policy.',
    'If ChromeOS offers the device to Linux or Android, decline.',
  ],
  [
    /Android/,
    'Use an OTG adapter, and accept the prompt from Android.',
    'Web Serial over USB may be missing on Android. Use a WebUSB bridge.',
  ],
  [
    /Windows/,
    'On Windows, give the bridge the WinUSB driver with Zadig.',
    'On Windows, look for its COM port in Device Manager, and install its driver if there is none.',
  ],
  [
    /Mac/,
    "On macOS, allow the accessory to connect, and remove FTDI's own driver if it is installed.",
    'On macOS, allow the accessory to connect. An older system needs a driver for a CH340.',
  ],
  [
    /^/,
    'On Linux, add a udev rule for the bridge and unbind its kernel driver.',
    'On Linux, join the dialout group and log in again. Remove brltty if it takes the port.',
  ],
];

/** What to check when the chooser was empty. */
export function checklist({ label, api }: Bridge, userAgent = navigator.userAgent): string[] {
  const [, usb, serial] = SYSTEMS.find(([name]) => name.test(userAgent))!;
  return [
    `Check that the ${label} is plugged into this computer.`,
    'Try another cable. Some carry only power.',
    api === 'usb' ? usb : serial,
    `Check that the site's settings allow ${api === 'usb' ? 'USB devices' : 'serial ports'}.`,
  ];
}
