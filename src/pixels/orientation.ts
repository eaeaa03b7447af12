import type { Panel } from '../panels/panel.js';
import type { Rect } from './frame.js';

/** Degrees clockwise. */
export type Rotation = 0 | 90 | 180 | 270;

/** Maps the RAM's visible columns and rows to the picture. Turning in software keeps the vendor's RAM window. */
export class Orientation {
  /** The picture's size. */
  readonly width: number;
  readonly height: number;
  /** The size in RAM. */
  readonly columns: number;
  readonly rows: number;
  /** The picture index of RAM column c and row r is `origin + c * columnStep + r * rowStep`. */
  readonly origin: number;
  readonly columnStep: number;
  readonly rowStep: number;

  constructor(panel: Panel, rotation: Rotation, mirror: boolean) {
    const { width, height } = panel;
    [this.width, this.height] = rotation % 180 ? [height, width] : [width, height];
    [this.columns, this.rows] = panel.transposed ? [height, width] : [width, height];
    const index = (column: number, row: number): number => {
      let [x, y] = panel.transposed ? [row, column] : [column, row];
      if (panel.flipX) x = width - 1 - x;
      if (panel.flipY) y = height - 1 - y;
      if (rotation === 90) [x, y] = [y, width - 1 - x];
      if (rotation === 180) {
        x = width - 1 - x;
        y = height - 1 - y;
      }
      if (rotation === 270) [x, y] = [height - 1 - y, x];
      return y * this.width + (mirror ? this.width - 1 - x : x);
    };
    this.origin = index(0, 0);
    this.columnStep = index(1, 0) - this.origin;
    this.rowStep = index(0, 1) - this.origin;
  }

  /** Where a block of RAM pixels lies in the picture. */
  toPicture(column: number, row: number, columns: number, rows: number): Rect {
    const first = this.origin + column * this.columnStep + row * this.rowStep;
    const last = first + (columns - 1) * this.columnStep + (rows - 1) * this.rowStep;
    const x0 = first % this.width;
    const x1 = last % this.width;
    const y0 = (first - x0) / this.width;
    const y1 = (last - x1) / this.width;
    return { x: Math.min(x0, x1), y: Math.min(y0, y1), width: Math.abs(x1 - x0) + 1, height: Math.abs(y1 - y0) + 1 };
  }
}
