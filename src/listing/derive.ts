// Turns the commands of one listing into a definition.
import { COM_LAYOUTS, type Chip, type GlassWiring } from '../controllers/chip.js';
import { CHIPS } from '../controllers/chips.js';
import { columnsOf, type Panel, type Supply } from '../panels/panel.js';
import { panels, presetFor } from '../panels/presets.js';
import { resolvePanel } from '../panels/resolve.js';
import type { DecodedEntry } from './decode.js';
import { settingsOf, unsent, type RegisterValues } from './register-values.js';
import type { ListingWarning } from './types.js';

/** In the second byte of `remap`. */
const DUAL_COM = 0x10;

const bitsIn = (byte: number): number => byte.toString(2).replaceAll('0', '').length;

const bothWays = (first: boolean): boolean[] => [first, !first];

/** In how many bits the driver's scan commands for this wiring differ from the listing's. */
function differingBits(chip: Chip, wiring: GlassWiring, sent: RegisterValues): number {
  let count = 0;
  const compare = (name: string, value?: number): void => {
    const theirs = sent.get(name.replace(/^com(Forward|Reverse)$/, 'comScan'))?.values[0];
    if (theirs !== undefined && /^(remap|segmentRemap|com)/.test(name))
      count += bitsIn(theirs ^ (value ?? Number(name === 'comReverse')));
  };
  chip.map(compare, wiring, { paged: false, rgb666: false });
  return count;
}

/** The scan settings for which the driver's bytes come closest to the listing's. In a tie, the preset's settings win. */
function scanOf(chip: Chip, base: Panel, sent: RegisterValues): GlassWiring {
  // Half from the listing and half from the preset would mirror the picture, so the other half is as reset leaves it.
  const isPartly = sent.has('segmentRemap') !== sent.has('comScan');
  const start = isPartly ? { ...base, segmentRemap: false, comReverse: false } : base;
  const candidates = bothWays(start.segmentRemap).flatMap((segmentRemap) =>
    bothWays(start.comReverse).flatMap((comReverse) =>
      [base.comLayout, ...COM_LAYOUTS].flatMap((comLayout) =>
        (['rgb', 'bgr'] as const).flatMap((colorOrder) =>
          [base.pairSwap, !base.pairSwap].map((pairSwap) => ({
            ...base,
            segmentRemap,
            comReverse,
            comLayout,
            colorOrder,
            pairSwap,
          })),
        ),
      ),
    ),
  );
  const gaps = candidates.map((wiring) => differingBits(chip, wiring, sent));
  return candidates[gaps.indexOf(Math.min(...gaps))];
}

/** Undefined if the listing does not say. */
function statedColumn({ ram }: Chip, base: Panel, sent: RegisterValues): number | undefined {
  const first = (name: string): number => sent.get(name)?.values[0] ?? 0;
  const stated = (first('columnRange') || first('columnLow') + 16 * first('columnHigh')) * ram.unit;
  // Listings point at column 0 whatever the glass, so only another column says anything.
  return stated > 0 && stated <= ram.columns - columnsOf(base) ? stated : undefined;
}

function rowsOf(chip: Chip, base: Panel, sent: RegisterValues, warnings: ListingWarning[]): number {
  const needed = Math.max(16, base.transposed === Boolean(chip.sideways) ? base.height : base.width);
  const setting = sent.get('multiplex') ?? sent.get('resolution');
  if (!setting) return base.rows;
  const [value] = setting.values;
  const rows = sent.has('multiplex') ? value + 1 : 64 + 32 * (value & 3);
  if (rows === needed || rows === base.rows) return rows;
  // Which rows land on the glass depends on how many are scanned, so a vendor's larger number may be meant.
  const kept = rows > needed;
  const outcome = kept
    ? 'It is kept, since fewer could move the picture. Check the size.'
    : `The definition drives ${base.rows}.`;
  const message = `The listing drives ${rows} rows, and ${base.width}x${base.height} glass has ${needed}. ${outcome}`;
  warnings.push({ code: 'wrong-rows', line: setting.line, message });
  if (!kept) sent.delete(sent.has('multiplex') ? 'multiplex' : 'resolution');
  return kept ? rows : base.rows;
}

/** How many RAM columns the listing's window spans. Undefined if it sets none, or one over the whole RAM. */
function windowColumns({ ram }: Chip, sent: RegisterValues): number | undefined {
  const range = sent.get('columnRange')?.values;
  const columns = range && (range[1] - range[0] + 1) * ram.unit;
  return columns !== undefined && columns < ram.columns ? columns : undefined;
}

/** The SSD1322 has several wirings. They differ in the segments for each pixel, or in whether the scans run the same way. */
function closestWiring(base: Panel, sent: RegisterValues): Panel {
  if (base.doubleSegments && windowColumns(CHIPS.ssd1322, sent) === base.width)
    return resolvePanel({ chip: base.chip, width: base.width, height: base.height });
  if (base !== panels['ssd1322-256x64']) return base;
  const { segmentRemap, comReverse } = scanOf(CHIPS.ssd1322, base, sent);
  return segmentRemap === comReverse ? { ...panels['ssd1322-256x64-zjy'], init: base.init } : base;
}

/** `given` has what a listing cannot: pitch, buses, and any register that it leaves out. */
export function derive(
  steps: DecodedEntry[],
  given: Panel,
): { definition: Panel; supply: Supply | undefined; warnings: ListingWarning[] } {
  const chip = CHIPS[given.chip];
  const warnings: ListingWarning[] = [];
  const sent = settingsOf(steps);
  const base = closestWiring(given, sent);
  const lastLine = steps.findLast(({ command }) => command)!.command!.line;

  const { segmentRemap, comReverse, comLayout, colorOrder, pairSwap } = scanOf(chip, base, sent);
  const rowOffset = (sent.get('displayOffset')?.values[0] ?? base.rowOffset) % chip.ram.rows;
  const startLine = (sent.get('startLine')?.values[0] ?? base.startLine) % chip.ram.rows;
  const rows = rowsOf(chip, base, sent, warnings);
  const comMode = sent.get('remap')?.values[1];
  const dualCom = comMode === undefined ? base.dualCom : Boolean(comMode & DUAL_COM);

  const init = { ...base.init };
  for (const name of Object.keys(chip.registers)) if (sent.has(name)) init[name] = sent.get(name)!.values;
  const pump = chip.pump && sent.get(chip.pump.register);
  const supply = pump && (pump.values[0] === chip.pump!.off ? 'external' : 'internal');
  if (supply === 'external') delete init[chip.pump!.register];
  if (chip.pump && !pump) {
    const message = `The listing does not set the charge pump. The definition assumes an ${base.supplies[0]} supply.`;
    warnings.push({ code: 'no-supply', line: lastLine, message });
  }
  const supplies: readonly Supply[] = supply === 'external' ? [supply] : supply ? [supply, 'external'] : base.supplies;

  const spare = chip.ram.columns - columnsOf(base);
  const stated = statedColumn(chip, base, sent);
  // On a sideways chip the columns are COM lines, which the segment remap does not move.
  const isMirrored = !chip.sideways && segmentRemap !== base.segmentRemap;
  const columnOffset = stated ?? (isMirrored ? spare - base.columnOffset : base.columnOffset);
  const window = windowColumns(chip, sent) ?? 0;
  if (window > columnsOf(base)) {
    const message = `The listing writes ${window} columns, and ${base.width}x${base.height} glass has ${columnsOf(base)}. Check the size.`;
    warnings.push({ code: 'other-glass', line: sent.get('columnRange')!.line, message });
  }
  if (stated === undefined && spare > 0 && !presetFor(base.chip, base.width, base.height)) {
    const message = `The listing does not say at which column the glass starts. The definition takes it to be ${columnOffset}.`;
    warnings.push({ code: 'assumed-value', line: lastLine, message });
  }
  const fields = { segmentRemap, comReverse, comLayout, colorOrder, rowOffset, startLine, rows, columnOffset, dualCom };
  const definition = resolvePanel({ ...base, ...fields, pairSwap, supplies, init });
  return { definition, supply, warnings: [...warnings, ...unsent(sent, definition)] };
}
