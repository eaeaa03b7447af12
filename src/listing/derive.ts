// Turns the commands of one listing into a definition.
import { COM_LAYOUTS, type Chip, type Wiring } from '../controllers/chip.js';
import { CHIPS } from '../controllers/chips.js';
import { columnsOf, type Panel, type Supply } from '../panels/panel.js';
import { panels, presetFor } from '../panels/presets.js';
import { resolvePanel } from '../panels/resolve.js';
import type { Step } from './decode.js';
import { settingsOf, unsent, type Sent } from './sent.js';
import type { ListingWarning } from './types.js';

/** In the second byte of `remap`. */
const DUAL_COM = 0x10;

const bitsIn = (byte: number): number => byte.toString(2).replaceAll('0', '').length;

/** The scan settings for which the driver's bytes come closest to the listing's. The base's win a tie. */
function scanOf(chip: Chip, base: Panel, sent: Sent): Wiring {
  // Half from the listing and half from the preset would mirror the picture, so the other half is as reset leaves it.
  const isPartly = sent.has('segmentRemap') !== sent.has('comScan');
  const start = isPartly ? { ...base, segmentRemap: false, comReverse: false } : base;
  let best = start;
  let least = Infinity;
  for (const segmentRemap of [start.segmentRemap, !start.segmentRemap])
    for (const comReverse of [start.comReverse, !start.comReverse])
      for (const comLayout of [base.comLayout, ...COM_LAYOUTS])
        for (const colorOrder of ['rgb', 'bgr'] as const) {
          const wiring = { ...base, segmentRemap, comReverse, comLayout, colorOrder };
          let gap = 0;
          const compare = (name: string, value?: number): void => {
            const theirs = sent.get(name.replace(/^com(Forward|Reverse)$/, 'comScan'))?.values[0];
            if (theirs !== undefined && /^(remap|segmentRemap|com)/.test(name))
              gap += bitsIn(theirs ^ (value ?? Number(name === 'comReverse')));
          };
          chip.map(compare, wiring, { paged: false, rgb666: false });
          if (gap < least) [best, least] = [wiring, gap];
        }
  return best;
}

/** Undefined if the listing does not say. */
function statedColumn({ ram }: Chip, base: Panel, sent: Sent): number | undefined {
  const first = (name: string): number => sent.get(name)?.values[0] ?? 0;
  const stated = (first('columnRange') || first('columnLow') + 16 * first('columnHigh')) * ram.unit;
  // Listings point at column 0 whatever the glass, so only another column says anything.
  return stated > 0 && stated <= ram.columns - columnsOf(base) ? stated : undefined;
}

function rowsOf(chip: Chip, base: Panel, sent: Sent, warnings: ListingWarning[]): number {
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

/** The SSD1322 has two wirings with presets, which differ in whether the scans run the same way. */
function likest(base: Panel, sent: Sent): Panel {
  if (base !== panels['ssd1322-256x64']) return base;
  const { segmentRemap, comReverse } = scanOf(CHIPS.ssd1322, base, sent);
  return segmentRemap === comReverse ? { ...panels['ssd1322-256x64-zjy'], init: base.init } : base;
}

/** `given` has what a listing cannot: pitch, buses, and any register that it leaves out. */
export function derive(
  steps: Step[],
  given: Panel,
): { definition: Panel; supply: Supply | undefined; warnings: ListingWarning[] } {
  const chip = CHIPS[given.chip];
  const warnings: ListingWarning[] = [];
  const sent = settingsOf(steps);
  const base = likest(given, sent);
  const lastLine = steps.findLast(({ command }) => command)!.command!.line;

  const { segmentRemap, comReverse, comLayout, colorOrder } = scanOf(chip, base, sent);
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
  const columnOffset = stated ?? (segmentRemap === base.segmentRemap ? base.columnOffset : spare - base.columnOffset);
  if (stated === undefined && spare > 0 && !presetFor(base.chip, base.width, base.height)) {
    const message = `The listing does not say at which column the glass starts. The definition takes it to be ${columnOffset}.`;
    warnings.push({ code: 'assumed-value', line: lastLine, message });
  }
  const fields = { segmentRemap, comReverse, comLayout, colorOrder, rowOffset, startLine, rows, columnOffset, dualCom };
  const definition = resolvePanel({ ...base, ...fields, supplies, init });
  return { definition, supply, warnings: [...warnings, ...unsent(sent, definition)] };
}
