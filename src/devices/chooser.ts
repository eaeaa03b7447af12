import type { AnyBridge } from '../bridges/bridge.js';
import { BRIDGES } from '../bridges/bridges.js';
import { idOf, type Device } from '../bridges/device.js';
import { nameOf } from '../errors.js';
import type { DisplayOptions } from '../settings/options.js';
import { resolveBridge } from '../settings/settings.js';
import { usbId } from '../settings/values.js';
import { accessError, requireApi, type DeviceAccess } from './access.js';
import { rememberChoice } from './choices.js';

/** Shows the browser's device chooser. Call it from a click. Resolves with `undefined` if the user picks nothing. */
export async function chooseDevice(
  options: Pick<DisplayOptions, 'bridge' | 'usbId'> & { navigator?: DeviceAccess },
): Promise<Device | undefined> {
  const id = resolveBridge(options?.bridge);
  const bridge: AnyBridge = BRIDGES[id];
  const api = requireApi(bridge, options.navigator);
  const named = usbId(options.usbId);
  const ids = named ? [named] : bridge.anyPort ? [] : [...bridge.ids, ...(bridge.wrongModeIds ?? [])];
  try {
    if ('requestDevice' in api)
      return await api.requestDevice({ filters: ids.map(([vendorId, productId]) => ({ vendorId, productId })) });
    const filters = ids.map(([usbVendorId, usbProductId]) => ({ usbVendorId, usbProductId }));
    const port = await api.requestPort(filters.length > 0 ? { filters } : {});
    if (idOf(port)[0] && !options.navigator) rememberChoice(id, idOf(port));
    return port;
  } catch (cause) {
    if (nameOf(cause) === 'NotFoundError') return undefined;
    throw accessError(bridge, cause);
  }
}
