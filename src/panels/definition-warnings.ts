// Saved definitions must keep their meaning, so one that looks mistaken gets a warning and is not corrected.
import { warning, type OledWarning } from '../warnings.js';
import { withDefaults } from './defaults.js';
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

/** Each resolved definition's warning. It is kept here because a definition is plain data that users save. */
export const definitionWarnings = new WeakMap<object, OledWarning | undefined>();

/** Warns if the fields that a definition leaves out would differ on common glass of its chip and size. */
export function checkAgainstUsualGlass(panel: Panel, base: Panel | undefined, given: object): OledWarning | undefined {
  const { chip, width, height, transposed } = panel;
  if (width === base?.width && height === base.height) return undefined;
  const preset = presetFor(chip, width, height);
  const usual = preset ? panels[preset] : withDefaults({ chip, width, height, transposed });
  const fields = preset ? WIRING : (['rows', 'columnOffset'] as const);
  const unusualFields: string[] = fields.filter((field) => !(field in given) && panel[field] !== usual[field]);
  // Without its reference current, glass that needs one stays dark.
  if (usual.init.reference && !panel.init.reference && !('rows' in given)) unusualFields.push('init.reference');
  if (unusualFields.length === 0) return undefined;
  const remedy = preset ? `Use the preset "${preset}"` : `Give "chip": "${chip}" in place of "preset"`;
  return warning(
    'unusual-definition',
    `The panel definition differs from common ${width}x${height} glass in ${unusualFields.join(', ')}, which may spoil the picture.`,
    `${remedy}, or set those fields.`,
  );
}
