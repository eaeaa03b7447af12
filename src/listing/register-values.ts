// What a list of commands leaves in the chip's registers, and where the driver would leave something else.
import { Runs } from '../buses/runs.js';
import { CHIPS } from '../controllers/chips.js';
import { Controller } from '../controllers/controller.js';
import type { Panel } from '../panels/panel.js';
import { vendorContrast } from '../panels/resolve.js';
import { hex } from '../text.js';
import type { DecodedEntry } from './decode.js';
import { opcodesOf } from './opcodes.js';
import type { ListingWarning } from './types.js';

/** The last value of each setting, with the command that gave it. */
export type RegisterValues = Map<string, { values: number[]; bytes: number[]; line: number }>;

/** Commands that are values of one setting. */
const CHOICES: Record<string, [setting: string, values: number[]]> = {
  comForward: ['comScan', [0]],
  comReverse: ['comScan', [1]],
  normal: ['inversion', [0]],
  inverse: ['inversion', [1]],
  scrollStop: ['scrolling', [0]],
  scrollStart: ['scrolling', [1]],
  linearGreys: ['greyTable', []],
};

/** The driver addresses RAM, unlocks the chip, shows RAM and lights the glass by itself, whatever a listing does. */
const DRIVERS_OWN =
  /^(column|rowRange|page|addressing|verticalMode|nop|writeRam|display(On|Off)$|lock|showRam|all(On|Off)|enableGreyTable|exitPartial|scroll(?!ing)|clearWindow|endModify)/;

export function settingOf({ command, values }: DecodedEntry): [setting: string, values: number[]] | undefined {
  return command?.name && values ? (CHOICES[command.name] ?? [command.name, values]) : undefined;
}

export function settingsOf(steps: DecodedEntry[]): RegisterValues {
  const sent: RegisterValues = new Map();
  for (const step of steps) {
    const [name, values] = settingOf(step) ?? [];
    if (name && values) sent.set(name, { values, bytes: step.command!.bytes, line: step.command!.line });
  }
  return sent;
}

function driverSettings(panel: Panel): RegisterValues {
  const runs = new Runs();
  const controller = new Controller(
    CHIPS[panel.chip],
    panel,
    { paged: !CHIPS[panel.chip].addressing.window, rgb666: false },
    panel.supplies[0] === 'internal',
  );
  controller.resynchronize(runs);
  controller.configure(runs, { on: true, invert: false, contrast: vendorContrast(panel) });
  controller.scrollTo(runs, 0);
  const all = [...runs.buffer.subarray(0, runs.length)];
  const steps: DecodedEntry[] = [];
  while (all.length > 0) {
    const { name, args, value } = opcodesOf(panel.chip)[all[0]]!;
    const bytes = all.splice(0, 1 + args);
    steps.push({ command: { name, bytes, line: 0 }, values: args > 0 ? bytes.slice(1) : [value], warnings: [] });
  }
  return settingsOf(steps);
}

/** A warning for each setting of a listing that its definition cannot hold. */
export function unsent(listed: RegisterValues, panel: Panel): ListingWarning[] {
  const driven = driverSettings(panel);
  const show = (bytes: number[]): string =>
    bytes
      .slice(0, 8)
      .map((byte) => hex(byte))
      .join(' ');
  return [...listed].flatMap(([name, { values, bytes, line }]): ListingWarning[] => {
    const ours = driven.get(name);
    // Scrolling is off and the greys are linear after a reset.
    const atReset = /^(scrolling|greyTable)$/.test(name) && !values.some(Boolean);
    if (DRIVERS_OWN.test(name) || (ours ? ours.values.join() === values.join() : atReset)) return [];
    const outcome = ours ? `The driver sends ${show(ours.bytes)} in its place.` : 'The driver does not send it.';
    const remedy = name === 'inversion' ? ' Use the invert option for an inverted picture.' : '';
    return [
      { code: 'not-sent', line, message: `A definition cannot hold ${show(bytes)} (${name}). ${outcome}${remedy}` },
    ];
  });
}
