// Which kind of serial port the user chose for a bridge. Generic UARTs are never opened unless chosen or named.
import { formatId, type UsbId } from '../bridges/device.js';
import { usbId } from '../settings/values.js';

const key = (bridge: string): string => `oled-panel:port:${bridge}`;

export function rememberChoice(bridge: string, id: UsbId): void {
  try {
    localStorage.setItem(key(bridge), JSON.stringify({ version: 1, usbId: formatId(id) }));
  } catch {
    // Without storage, the next visit needs a click or the usbId option.
  }
}

export function recallChoice(bridge: string): UsbId | undefined {
  try {
    return usbId((JSON.parse(localStorage.getItem(key(bridge)) ?? '{}') as { usbId?: string }).usbId);
  } catch {
    return undefined;
  }
}
