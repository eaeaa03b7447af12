// Turns the commands of one listing into a definition.
import { COM_LAYOUTS, type Chip, type Wiring } from '../../controllers/chip.js';
import { CHIPS } from '../../controllers/chips.js';
import { columnsOf, type Panel, type Supply } from '../panel.js';
import { resolvePanel } from '../resolve.js';
import type { Step } from './decode.js';
import type { ListingWarning } from './types.js';

type Sent = Map<string, { values: number[]; line: number }>;

const bitsIn = (byte: number): number => byte.toString(2).replaceAll('0', '').length;

/** The scan settings for which the driver's bytes come closest to the listing's. The base's win a tie. */
function scanOf(chip: Chip, base: Panel, sent: Sent): Wiring {
  let best = base;
  let least = Infinity;
  for (const segmentRemap of [base.segmentRemap, !base.segmentRemap])
    for (const comReverse of [base.comReverse, !base.comReverse])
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

function columnOffsetOf({ ram }: Chip, base: Panel, segmentRemap: boolean, sent: Sent): number {
  const first = (name: string): number => sent.get(name)?.values[0] ?? 0;
  const spare = ram.columns - columnsOf(base);
  const stated = first('columnRange') * ram.unit || first('columnLow') + 16 * first('columnHigh');
  // Listings point at column 0 whatever the glass, so only another column says anything.
  if (stated > 0 && stated <= spare) return stated;
  return segmentRemap === base.segmentRemap ? base.columnOffset : spare - base.columnOffset;
}

/** `base` gives what a listing cannot: pitch, buses, and any register that it leaves out. */
export function derive(
  steps: Step[],
  base: Panel,
): { definition: Panel; supply: Supply | undefined; warnings: ListingWarning[] } {
  const chip = CHIPS[base.chip];
  const warnings: ListingWarning[] = [];
  const sent: Sent = new Map();
  for (const { command, values } of steps) {
    if (!command?.name || !values) continue;
    const { name, line } = command;
    if (/^com(Forward|Reverse)$/.test(name)) sent.set('comScan', { values: [Number(name === 'comReverse')], line });
    else sent.set(name, { values, line });
  }

  const { segmentRemap, comReverse, comLayout, colorOrder } = scanOf(chip, base, sent);
  const rowOffset = sent.get('displayOffset')?.values[0] ?? base.rowOffset;
  const startLine = sent.get('startLine')?.values[0] ?? base.startLine;
  const needed = Math.max(16, base.transposed === Boolean(chip.sideways) ? base.height : base.width);
  const multiplex = sent.get('multiplex');
  let rows = multiplex ? multiplex.values[0] + 1 : base.rows;
  if (multiplex && rows !== needed && rows !== base.rows) {
    // Some drivers scan more rows than the glass has, and use an offset to land on it.
    const kept = rows > needed && (rowOffset > 0 || startLine > 0);
    const outcome = kept ? 'It also sets an offset, so it is kept.' : `The definition drives ${base.rows}.`;
    const message = `The listing drives ${rows} rows, and ${base.width}x${base.height} glass has ${needed}. ${outcome}`;
    warnings.push({ code: 'wrong-rows', line: multiplex.line, message });
    if (!kept) rows = base.rows;
  }

  const init = { ...base.init };
  for (const name of Object.keys(chip.registers)) if (sent.has(name)) init[name] = sent.get(name)!.values;
  const pump = chip.pump && sent.get(chip.pump.register);
  const supply = pump && (pump.values[0] === chip.pump!.off ? 'external' : 'internal');
  if (supply === 'external') delete init[chip.pump!.register];
  if (chip.pump && !pump) {
    const message = `The listing does not set the charge pump. The definition assumes an ${base.supplies[0]} supply.`;
    warnings.push({ code: 'no-supply', line: steps.findLast(({ command }) => command)!.command!.line, message });
  }
  const supplies = supply === 'external' ? [supply] : supply ? [supply, 'external'] : base.supplies;
  const columnOffset = columnOffsetOf(chip, base, segmentRemap, sent);
  const fields = { segmentRemap, comReverse, comLayout, colorOrder, rowOffset, startLine, rows, columnOffset };
  const definition = resolvePanel({ ...base, ...fields, supplies: supplies as Supply[], init });
  return { definition, supply, warnings };
}
