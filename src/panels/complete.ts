import { CHIPS } from '../controllers/chips.js';
import { columnsOf, type Panel } from './panel.js';

export type Sketch = Partial<Panel> & Pick<Panel, 'chip' | 'width' | 'height'>;

/** Fills in what a definition leaves out. Stored definitions rely on these defaults, so they never change. */
export function complete(sketch: Sketch): Panel {
  const chip = CHIPS[sketch.chip];
  const columns = columnsOf(sketch);
  const rows = sketch.transposed ? sketch.width : sketch.height;
  const pitch = sketch.pitch ?? [0.17, 0.17];
  const lit = (mm: number): number => Math.round(mm * 900) / 1000;
  return {
    name: `${sketch.chip}-${sketch.width}x${sketch.height}`,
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
    ...sketch,
  };
}
