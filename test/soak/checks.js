import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';

/** The default `refreshMs`, within which the picture must return. */
export const REFRESH_MS = 60_000;

/** Such a fault has not cleared until a transfer has met it. */
export const waitsForTransfer = (fault) => /late reply|dropped bytes|stall/.test(fault);

/** Closes the display, and checks that no timer, listener or lock is left. */
export async function closeCleanly(clock, sim, display, devices, story) {
  await display.close();
  // The simulator's own timers run out.
  await clock.sleep(10_000);
  assert.equal(clock.timers.size, 0, `${story} leaked a timer`);
  for (const api of [sim.navigator.usb, sim.navigator.serial]) {
    for (const type of ['connect', 'disconnect'])
      assert.deepEqual(getEventListeners(api, type), [], `${story} leaked a listener`);
  }
  for (const device of devices)
    assert.ok(!device.opened && !device.readable && !device.writable, `${story} left a device open or locked`);
}
