// A definition's meaning never changes, so one that is probably not what its author meant can only be warned of.
import { warning, type OledWarning } from '../warnings.js';
import { complete } from './complete.js';
import type { Panel } from './panel.js';
import { panels, presetFor } from './presets.js';

const WIRING = [
  'transposed',
  'rows',
  'rowOffset',
  'startLine',
  'columnOffset',
  'comLayout',
  'segmentRemap',
  'comReverse',
  'doubleSegments',
] as const;

/** Kept beside the panels, which are plain data. */
export const doubts = new WeakMap<object, OledWarning | undefined>();

/** Compares what a definition left unsaid with the usual glass of its chip and size. */
export function doubtOf(panel: Panel, base: Panel | undefined, given: object): OledWarning | undefined {
  const { chip, width, height, transposed } = panel;
  if (width === base?.width && height === base.height) return undefined;
  const preset = presetFor(chip, width, height);
  const usual = preset ? panels[preset] : complete({ chip, width, height, transposed });
  const fields = preset ? WIRING : (['rows', 'columnOffset'] as const);
  const odd: string[] = fields.filter((field) => !(field in given) && panel[field] !== usual[field]);
  // Without its reference current, glass that needs one stays dark.
  if (usual.init.reference && !panel.init.reference && !('rows' in given)) odd.push('init.reference');
  if (odd.length === 0) return undefined;
  const remedy = preset ? `Use the preset "${preset}"` : `Give "chip": "${chip}" in place of "preset"`;
  return warning(
    'unusual-definition',
    `The panel definition differs from common ${width}x${height} glass in ${odd.join(', ')}, which may spoil the picture.`,
    `${remedy}, or set those fields.`,
  );
}
