import { CHIPS } from '../../controllers/chips.js';
import { problem } from '../../errors.js';
import { keys, match } from '../../text.js';
import { readText, type FileContent } from '../file.js';
import type { Panel, Supply } from '../panel.js';
import { panels, presetFor } from '../presets.js';
import { resolvePanel } from '../resolve.js';
import { decode, type Step } from './decode.js';
import { derive } from './derive.js';
import { outline } from './outline.js';
import type { ListedCommand, ListingWarning } from './types.js';
import { findWrites } from './writes.js';

/** What a listing does not say. */
export interface Glass {
  chip: string;
  width: number;
  height: number;
}

/** One init listing. */
export interface Listing {
  /** The name of its function or array, if it has one. */
  name: string | undefined;
  /** What it sets the charge pump for, if it does. */
  supply: Supply | undefined;
  commands: ListedCommand[];
  warnings: ListingWarning[];
  definition: Panel;
}

const MOST_LISTINGS = 8;
/** Drawing code and fonts are full of these, so they are no sign of a listing. */
const ROUTINE = /^(column|rowRange|page$|nop|writeRam|display(On|Off)|startLine|scroll)/;

const settingOf = ({ command, values }: Step): string | undefined =>
  values && !ROUTINE.test(command!.name!) ? command!.name : undefined;
const settingsIn = (steps: Step[]): number => new Set(steps.map(settingOf).filter(Boolean)).size;

/** Cuts where settings start to repeat: after the display went on, or else where it goes off again. */
function split(steps: Step[]): Step[][] {
  const parts: Step[][] = [];
  let seen = new Set<string>();
  let repeats = new Set<string>();
  let [start, cut] = [0, 0];
  for (let at = 0; at < steps.length; at++) {
    const name = steps[at].command?.name;
    const setting = settingOf(steps[at]);
    if (seen.size > 2 && repeats.size === 0 && name === 'displayOn') cut = at + 1;
    else if (seen.size > 2 && !cut && name === 'displayOff') cut = at;
    if (!setting) continue;
    if (seen.has(setting) && (cut || setting === 'multiplex')) {
      cut ||= at;
      repeats.add(setting);
    }
    seen.add(setting);
    if (repeats.size < 3) continue;
    parts.push(steps.slice(start, cut));
    [seen, repeats] = [repeats, new Set()];
    [start, cut] = [cut, 0];
  }
  return [...parts, steps.slice(start)];
}

/** The preset with this chip and size, or the chip's defaults. */
function baseOf(glass: Glass): Panel {
  const chip = match(glass?.chip, keys(CHIPS));
  const id = presetFor(chip, glass?.width, glass?.height);
  if (id) return panels[id];
  const transposed = chip && Number(glass.height) > CHIPS[chip].ram.rows;
  return resolvePanel({ chip: glass?.chip as Panel['chip'], width: glass?.width, height: glass?.height, transposed });
}

/** Reads the init listings in text from a datasheet, without running it. It throws if there is none. */
export function parseListing(content: FileContent, glass: Glass): Listing[] {
  const text = readText(content, 'bad-listing', 'listing');
  const base = baseOf(glass);
  const found = findWrites(outline(text)).flatMap(({ name, writes }) =>
    split(decode(writes, base.chip)).map((steps) => {
      // In a font or a picture, few bytes happen to be settings.
      const dense = 4 * steps.filter(settingOf).length >= steps.filter(({ command }) => command?.name).length;
      return { name, steps, settings: settingsIn(steps), dense };
    }),
  );
  const candidates = found.some(({ dense, settings }) => dense && settings > 0)
    ? found.filter(({ dense }) => dense)
    : found;
  const most = candidates.reduce((most, { settings }) => Math.max(most, settings), 0);
  if (most === 0) {
    throw problem(
      'bad-listing',
      `The text holds no ${base.chip.toUpperCase()} settings.`,
      'Paste the init code, with calls such as write_i(0xAE); or bytes such as AE D5 80, and check the chip.',
    );
  }
  const listings = candidates.filter(({ settings }) => 2 * settings > most).slice(0, MOST_LISTINGS);
  return listings.map(({ name, steps }) => {
    const { definition, supply, warnings } = derive(steps, base);
    return {
      name,
      supply,
      commands: steps.flatMap(({ command }) => command ?? []),
      warnings: [...steps.flatMap((step) => step.warnings), ...warnings].sort((a, b) => a.line - b.line),
      definition,
    };
  });
}
