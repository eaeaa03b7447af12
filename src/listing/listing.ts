import { CHIPS } from '../controllers/chips.js';
import { oledError, type OledError } from '../errors.js';
import { keys, matchId } from '../text.js';
import { readText, type FileContent } from '../panels/file.js';
import type { Panel, Supply } from '../panels/panel.js';
import { panels, presetFor } from '../panels/presets.js';
import { resolvePanel } from '../panels/resolve.js';
import { isLookUpTable, isPicture, mergesBranches, settingsIn, split } from './candidates.js';
import { decode, type DecodedEntry } from './decode.js';
import { derive } from './derive.js';
import { parse } from './parse/program.js';
import { UNFOLLOWED } from './parse/syntax.js';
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
  steps: DecodedEntry[];
  settings: number;
  /** The undefined names that stand in place of opcodes. */
  missing: string[];
}

const MOST_LISTINGS = 16;
/** With this many opcodes unknown, what is left of a listing is mostly their arguments. */
const TOO_MANY_MISSING = 3;
/** Fewer settings than this are a fragment, such as one that turns the picture over. */
const FEWEST_SETTINGS = 3;
/** A listing with this many settings, all of them this chip's, is whole even if other code lacks its header. */
const SURELY_WHOLE = 6;

/** The preset with this chip and size, or the chip's defaults. */
function baseOf(glass: Glass): Panel {
  const chip = matchId(glass?.chip, keys(CHIPS));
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

const listOfNames = (names: string[]): string =>
  names
    .slice(0, 3)
    .map((name) => name.slice(0, 60))
    .join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');

function noSettings(paths: Path[], { chip }: Panel): OledError {
  const setters = paths
    .flatMap(({ messages }) => messages)
    .filter(({ role, name, args, prose }) => role === 'setting' && name !== UNFOLLOWED && args.length > 0 && !prose);
  if (setters.length > 0) {
    const message = `These functions are not defined in the text: ${listOfNames([...new Set(setters.map(({ name }) => name))])}.`;
    return oledError('bad-listing', message, 'Paste their definitions too, since the commands are in them.');
  }
  return oledError(
    'bad-listing',
    `The text holds no ${chip.toUpperCase()} settings.`,
    'Paste the init code, with calls such as write_i(0xAE); or bytes such as AE D5 80, and check the chip.',
  );
}

/** A table may set only what differs from a reset, and so be far shorter than one that lists every register. */
const isShortTable = ({ path, steps, settings }: Candidate): boolean =>
  settings >= FEWEST_SETTINGS &&
  !path.isFallback &&
  path.messages.every(({ role }) => role === 'table') &&
  (/init/i.test(path.name ?? '') || steps.some(({ command }) => command?.name === 'chargePump'));

const fitsChip = ({ steps, settings }: Candidate): boolean =>
  settings >= SURELY_WHOLE && steps.every(({ warnings }) => warnings.length === 0);

/** Keeps the whole listings. It throws if names are missing for them. */
function choose(all: Candidate[]): Candidate[] {
  const lacksHeader = ({ missing, settings }: Candidate): boolean =>
    missing.length >= Math.min(TOO_MANY_MISSING, settings + 1);
  const readable = all.filter((each) => !lacksHeader(each));
  const coded = readable.filter(({ path }) => !path.isFallback);
  const pool = mostOf(readable) > 2 * mostOf(coded) ? readable : coded;
  const most = mostOf(pool);
  const names = all
    .filter(lacksHeader)
    .reduce((longest: string[], { missing }) => (missing.length > longest.length ? missing : longest), []);
  if (names.length > most && !pool.some(fitsChip)) {
    const message = `These names are not defined in the text: ${listOfNames(names)}.`;
    throw oledError('bad-listing', message, 'Paste the header that defines them too, above the code.');
  }
  const whole = pool.filter((each) => 2 * each.settings > most || isShortTable(each));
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

/** Reasons to think that an ordinary module or build takes another listing, the strongest first. 0 is none. */
function drawbacksOf(
  { warnings, supply, name, condition, definition }: Listing,
  { path }: Candidate,
  base: Panel,
): number[] {
  const isTurned = definition.segmentRemap !== base.segmentRemap || definition.comReverse !== base.comReverse;
  return [
    Number(warnings.some(({ code }) => code === 'other-glass' || code === 'wrong-rows')),
    Number(supply !== base.supplies[0]),
    Number(/reset|default/i.test(name ?? '')),
    Number(warnings.length > 0),
    path.guesses.filter(([, { setsFlag }]) => setsFlag).length,
    Number(condition !== undefined && isTurned),
  ];
}

const compareDrawbacks = (a: number[], b: number[]): number => a.map((one, i) => one - b[i]).find(Boolean) ?? 0;

/** Reads the init listings in text from a datasheet or a library, without running it. It throws if there is none. */
export function parseListing(content: FileContent, glass: Glass): Listing[] {
  const text = readText(content, 'bad-listing', 'listing');
  const base = baseOf(glass);
  if (/^[ \t]{0,40}compatible ?= ?"/m.test(text)) {
    const remedy = 'Paste the init code of a driver for this module, or write its properties as a definition.';
    throw oledError('bad-listing', 'The text is a devicetree, which has properties and no commands.', remedy);
  }
  const paths = findPaths(parse(text), base);
  const chosen = choose(paths.flatMap((path) => candidatesOn(path, base)));
  if (chosen.length === 0) throw noSettings(paths, base);
  const distinct = new Map<string, Candidate>();
  for (const candidate of chosen) {
    const key = candidate.steps.flatMap(({ command }) => command?.bytes ?? []).join();
    const other = distinct.get(key);
    if (other ? doubtsIn(candidate) < doubtsIn(other) : distinct.size < 4 * MOST_LISTINGS) distinct.set(key, candidate);
  }
  return [...distinct.values()]
    .map((candidate) => {
      const listing = listingOf(candidate, base);
      return { listing, drawbacks: drawbacksOf(listing, candidate, base) };
    })
    .sort((a, b) => compareDrawbacks(a.drawbacks, b.drawbacks))
    .slice(0, MOST_LISTINGS)
    .map(({ listing }) => listing);
}
