import { CHIPS } from '../controllers/chips.js';
import { problem } from '../errors.js';
import { keys, match } from '../text.js';
import { readText, type FileContent } from '../panels/file.js';
import type { Panel, Supply } from '../panels/panel.js';
import { panels, presetFor } from '../panels/presets.js';
import { resolvePanel } from '../panels/resolve.js';
import { isLookUpTable, isPicture, mergesBranches, settingsIn, split } from './candidates.js';
import { decode, type Step } from './decode.js';
import { derive } from './derive.js';
import { parse } from './parse/program.js';
import { findPaths, type Path } from './run/paths.js';
import { writesOf } from './senders.js';
import type { ListedCommand, ListingWarning } from './types.js';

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
  /** What has to hold for the code to take this path, such as `lines == 64`, if it has several. */
  condition: string | undefined;
  /** What it sets the charge pump for, if it does. */
  supply: Supply | undefined;
  commands: ListedCommand[];
  warnings: ListingWarning[];
  definition: Panel;
}

interface Candidate {
  path: Path;
  steps: Step[];
  settings: number;
  /** The undefined names that stand in place of opcodes. */
  missing: string[];
}

const MOST_LISTINGS = 16;
/** With this many opcodes unknown, what is left of a listing is mostly their arguments. */
const TOO_MANY_MISSING = 3;

/** The preset with this chip and size, or the chip's defaults. */
function baseOf(glass: Glass): Panel {
  const chip = match(glass?.chip, keys(CHIPS));
  const id = presetFor(chip, glass?.width, glass?.height);
  if (id) return panels[id];
  const transposed = chip && Number(glass.height) > CHIPS[chip].ram.rows;
  return resolvePanel({ chip: glass?.chip as Panel['chip'], width: glass?.width, height: glass?.height, transposed });
}

function candidatesOn(path: Path, { chip }: Panel): Candidate[] {
  const writes = writesOf(path.messages, Boolean(CHIPS[chip].buses.i2c));
  const hasCommands = writes.some(({ kind }) => kind === 'command');
  if (!hasCommands && isLookUpTable(writes)) return [];
  return split(decode(writes, chip)).flatMap((steps) => {
    const missing = [...new Set(steps.flatMap((step) => step.missing ?? []))];
    const isListing = hasCommands || missing.length > 0 || !isPicture(steps);
    return isListing ? { path, steps, settings: settingsIn(steps), missing } : [];
  });
}

const mostOf = (candidates: Candidate[]): number =>
  candidates.reduce((most, { settings }) => Math.max(most, settings), 0);

/** Keeps the whole listings, and throws if there is none. */
function choose(all: Candidate[], { chip }: Panel): Candidate[] {
  const lacksHeader = ({ missing, settings }: Candidate): boolean =>
    missing.length >= Math.min(TOO_MANY_MISSING, settings + 1);
  const readable = all.filter((each) => !lacksHeader(each));
  const coded = readable.filter(({ path }) => !path.spare);
  const pool = mostOf(readable) > 2 * mostOf(coded) ? readable : coded;
  const most = mostOf(pool);
  const names = all
    .filter(lacksHeader)
    .reduce((longest: string[], { missing }) => (missing.length > longest.length ? missing : longest), []);
  if (names.length > most) {
    const shown = names.slice(0, 3).map((name) => name.slice(0, 60));
    const message = `These names are not defined in the text: ${shown.join(', ')}${names.length > 3 ? ` and ${names.length - 3} more` : ''}.`;
    throw problem('bad-listing', message, 'Paste the header that defines them too, above the code.');
  }
  if (most === 0) {
    throw problem(
      'bad-listing',
      `The text holds no ${chip.toUpperCase()} settings.`,
      'Paste the init code, with calls such as write_i(0xAE); or bytes such as AE D5 80, and check the chip.',
    );
  }
  const whole = pool.filter(({ settings }) => 2 * settings > most);
  const unmerged = whole.filter(({ steps }) => !mergesBranches(steps));
  return unmerged.length > 0 ? unmerged : whole;
}

function listingOf({ path, steps }: Candidate, base: Panel): Listing {
  const { definition, supply, warnings } = derive(steps, base);
  const condition =
    path.guesses
      .map(([text, { holds }]) => (holds ? text : text.includes(' == ') ? text.replace(' == ', ' != ') : `not ${text}`))
      .join(', ') || undefined;
  const against = path.guesses.find(([, guess]) => guess.againstGlass);
  const message = `This branch is for another size of glass than ${base.width}x${base.height}.`;
  if (against) warnings.push({ code: 'other-glass', line: against[1].line, message });
  // A loop would repeat a warning, and a call inside a table gives two.
  const keyOf = ({ line, code, message }: ListingWarning): string =>
    `${line} ${code === 'unreadable-call' ? code : message}`;
  const once = new Map(
    [...steps.flatMap((step) => step.warnings), ...warnings].reverse().map((each) => [keyOf(each), each]),
  );
  return {
    name: path.name,
    condition,
    supply,
    commands: steps.flatMap(({ command }) => command ?? []),
    warnings: [...once.values()].reverse().sort((a, b) => a.line - b.line),
    definition,
  };
}

const doubtsIn = ({ path, steps }: Candidate): number =>
  steps.filter(({ warnings }) => warnings.length > 0).length +
  path.guesses.filter(([, guess]) => guess.againstGlass).length;

/** Listings with no warning come first, and those for other glass last. */
const rankOf = ({ warnings }: Listing): number =>
  warnings.some(({ code }) => code === 'other-glass' || code === 'wrong-rows') ? 2 : Math.min(1, warnings.length);

/** Reads the init listings in text from a datasheet or a library, without running it. It throws if there is none. */
export function parseListing(content: FileContent, glass: Glass): Listing[] {
  const text = readText(content, 'bad-listing', 'listing');
  const base = baseOf(glass);
  if (/^[ \t]{0,40}compatible ?= ?"/m.test(text)) {
    const remedy = 'Paste the init code of a driver for this module, or write its properties as a definition.';
    throw problem('bad-listing', 'The text is a devicetree, which has properties and no commands.', remedy);
  }
  const candidates = findPaths(parse(text), base).flatMap((path) => candidatesOn(path, base));
  const distinct = new Map<string, Candidate>();
  for (const candidate of choose(candidates, base)) {
    const key = candidate.steps.flatMap(({ command }) => command?.bytes ?? []).join();
    const other = distinct.get(key);
    if (other ? doubtsIn(candidate) < doubtsIn(other) : distinct.size < 4 * MOST_LISTINGS) distinct.set(key, candidate);
  }
  return [...distinct.values()]
    .map((candidate) => listingOf(candidate, base))
    .sort((a, b) => rankOf(a) - rankOf(b))
    .slice(0, MOST_LISTINGS);
}
