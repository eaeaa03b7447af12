import { Changes, Rects } from '../../dist/lib/planner/changes.js';
import { Planner } from '../../dist/lib/planner/planner.js';
import { seeded } from '../support/pictures.js';

/** The cheapest cover by any rectangles, overlaps allowed. Bit `y * columns + x` of `changed` is a cell. */
function exhaustive(columns, rows, changed, overhead) {
  const rects = [];
  for (let top = 0; top < rows; top++) {
    for (let left = 0; left < columns; left++) {
      for (let width = 1; left + width <= columns; width++) {
        for (let height = 1, mask = 0; top + height <= rows; height++) {
          mask |= ((1 << width) - 1) << ((top + height - 1) * columns + left);
          rects.push({ mask, cost: overhead + width * height });
        }
      }
    }
  }
  const known = new Map([[0, 0]]);
  const cheapest = (left) => {
    if (!known.has(left)) {
      const covering = rects.filter(({ mask }) => mask & left & -left);
      known.set(left, Math.min(...covering.map(({ mask, cost }) => cost + cheapest(left & ~mask))));
    }
    return known.get(left);
  };
  return cheapest(changed);
}

/** The planner's cost as a multiple of the best possible, on seeded grids of up to 6x5 cells. */
export function compareWithOptimum(cases = 2000) {
  const random = seeded(4);
  const ratios = Array.from({ length: cases }, () => {
    const [columns, rows, density] = [2 + random(5), 2 + random(4), 1 + random(7)];
    const overhead = [1, 2, 3.5, 6, 10][random(5)];
    const changes = new Changes(columns, rows);
    let changed = 0;
    for (let cell = 0; cell < columns * rows; cell++) if (random(10) < density) changed |= 1 << cell;
    changed ||= 1;
    for (let row = 0; row < rows; row++) changes.bits[row] = (changed >> (row * columns)) & ((1 << columns) - 1);

    const rects = new Rects();
    const time = new Planner(changes, (cells) => overhead + cells, false).plan(rects);
    let missed = changed;
    for (let i = 0; i < rects.count; i++) {
      const [left, top, right, bottom] = rects.edges.subarray(4 * i);
      for (let row = top; row < bottom; row++) missed &= ~(((1 << (right - left)) - 1) << (row * columns + left));
    }
    if (missed) throw new Error(`The plan for ${changed} on ${columns}x${rows} misses a cell.`);
    return time / exhaustive(columns, rows, changed, overhead);
  });
  return {
    least: Math.min(...ratios),
    worst: Math.max(...ratios),
    mean: ratios.reduce((sum, ratio) => sum + ratio) / cases,
    optimal: ratios.filter((ratio) => ratio < 1 + 1e-9).length / cases,
  };
}
