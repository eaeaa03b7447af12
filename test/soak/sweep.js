// One fault at each transfer in turn, where the soak's moments are random.
import assert from 'node:assert/strict';
import { onVirtualClock } from '../support/clock.js';
import { faultsOf } from '../support/faults.js';
import { difference, noisePicture, scribble, seeded } from '../support/pictures.js';
import { label, simulate, watchOn } from '../support/rig.js';
import { closeCleanly, REFRESH_MS, waitsForTransfer } from './checks.js';

const PANEL = 'ssd1306-96x16';
/** Longer than the driver waits for a silent bridge. */
const FAULT_MS = 2500;

/** Calls `before` ahead of each transfer from the host, USB control requests included. */
function onEachTransfer({ bench, device }, before) {
  let count = bench.transfers;
  const set = (value) => {
    count = value;
    before();
  };
  Object.defineProperty(bench, 'transfers', { get: () => count, set });
  const control = device.controlTransferOut?.bind(device);
  if (control) device.controlTransferOut = async (setup) => (before(), control(setup));
}

/** A start-up, a frame and a refresh, with `fault` at transfer number `at`. Returns how many transfers there were. */
async function play(clock, link, [name, fault] = [], at) {
  const story = `${name} at transfer ${at} on ${label(link)}`;
  const options = { ...link, panel: PANEL, realTime: true };
  const sim = simulate(options);
  const devices = new Set([sim.device]);
  let [count, lasting] = [0, undefined];
  onEachTransfer(sim, () => {
    if (count++ !== at) return;
    fault.start(sim, seeded(at));
    lasting = clock.sleep(FAULT_MS).then(() => fault.end?.(sim));
  });

  const display = watchOn(sim, options);
  const first = noisePicture(PANEL, display, 1);
  const picture = scribble(PANEL, first, 2);
  const ends = async (work, what) => {
    let ended = false;
    void work.then(() => (ended = true));
    assert.ok(await clock.until(() => ended, REFRESH_MS), `${story}: ${what} never ended. ${display.error?.message}`);
  };
  await ends(display.draw(first), 'the start-up');
  await ends(display.draw(picture), 'the frame');
  await ends(display.refresh(), 'the refresh');
  const transfers = count;
  assert.equal(Boolean(lasting), Boolean(fault), `${story}: that transfer never came`);
  await lasting;
  if (fault && waitsForTransfer(name)) await ends(display.refresh(), 'a second refresh');

  const exact = () => display.state === 'connected' && !difference(sim.panel.picture(), picture);
  assert.ok(
    await clock.until(exact, REFRESH_MS, 5000),
    `${story}: ${display.state}, ${difference(sim.panel.picture(), picture)}`,
  );
  await closeCleanly(clock, sim, display, devices.add(sim.device), story);
  return transfers;
}

/** Tries every fault at every transfer, or with `inTurn` one fault at each. Returns the number of trials. */
export async function sweep(link, inTurn = false) {
  const faults = faultsOf(link);
  const transfers = await onVirtualClock((clock) => play(clock, link));
  let trials = 0;
  for (let at = 0; at < transfers; at++) {
    for (const fault of inTurn ? [faults[at % faults.length]] : faults) {
      await onVirtualClock((clock) => play(clock, link, fault, at));
      trials++;
    }
  }
  return trials;
}
