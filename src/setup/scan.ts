import { idOf, type Device } from '../bridges/device.js';
import { Runs } from '../buses/runs.js';
import { Hub, type Member } from '../connection/hub.js';
import { CHIPS } from '../controllers/chips.js';
import { OledError } from '../errors.js';
import type { Settings } from '../settings/settings.js';

/** The only two that these chips can have. A byte sent to any other could be a write to someone's EEPROM. */
const ADDRESSES = [0x3c, 0x3d];

/** The I2C addresses at which a panel answers. A display must be open, so that reset is released. */
export async function scanBus(device: Device, settings: Settings): Promise<number[]> {
  const { pins } = settings.wiringFor(idOf(device));
  const member: Member = { settings, pins, address: undefined, live: false, lose() {} };
  const [nop] = CHIPS[settings.panel.chip].commands.nop;
  const runs = new Runs();
  runs.command(nop);
  const hub = Hub.join(device, member);
  const found: number[] = [];
  try {
    for (const address of ADDRESSES) {
      await hub
        .run(member, (link) => link.write(runs, { address, ignoreAck: false, pins, nop }))
        .then(
          () => found.push(address),
          (error: unknown) => {
            if (!(error instanceof OledError && error.code === 'no-answer')) throw error;
          },
        );
    }
    return found;
  } finally {
    await hub.leave(member);
  }
}
