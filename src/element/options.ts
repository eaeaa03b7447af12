import { parseDefinition } from '../panels/file.js';
import { OPTION_NAMES, type DisplayOptions } from '../settings/options.js';
import type { OptionsElement } from './attributes.js';

/** An element's properties as the driver's options. */
export function optionsOf(element: OptionsElement, panel = element.panel): DisplayOptions {
  const given = OPTION_NAMES.map((name) => [name, element[name] ?? undefined]);
  const json = typeof panel === 'string' && panel.includes('{');
  return { ...Object.fromEntries(given), panel: json ? parseDefinition(panel) : panel } as DisplayOptions;
}
