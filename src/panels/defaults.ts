import { CHIPS } from '../controllers/chips.js';
import { columnsOf, type Panel } from './panel.js';

export type PartialPanel = Partial<Panel> & Pick<Panel, 'chip' | 'width' | 'height'>;

/** Fills in what a definition leaves out. Stored definitions rely on these defaults, so they never change. */
export function withDefaults(partial: PartialPanel): Panel {
  const chip = CHIPS[partial.chip];
  const columns = columnsOf(partial);
  const rows = partial.transposed ? partial.width : partial.height;
  const pitch = partial.pitch ?? [0.17, 0.17];
  const lit = (mm: number): number => Math.round(mm * 900) / 1000;
  return {
    name: `${partial.chip}-${partial.width}x${partial.height}`,
    transposed: false,
    // Narrow glass is usually wired to the middle segments.
    columnOffset: chip.sideways ? 0 : Math.floor((chip.ram.columns - columns) / 2 / chip.ram.unit) * chip.ram.unit,
    rowOffset: 0,
    startLine: 0,
    rows: chip.sideways ? chip.ram.rows : Math.max(16, rows),
    ...chip.wiring,
    flipX: false,
    flipY: false,
    colorOrder: 'rgb',
    pageModeOnly: false,
    supplies: chip.pump ? ['internal', 'external'] : ['external'],
    buses: chip.buses,
    init: {},
    pitch,
    pixel: [lit(pitch[0]), lit(pitch[1])],
    tint: '#f0f6ff',
    ...partial,
  };
}
