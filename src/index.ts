import { define } from './element/define.js';
import { OledPanel } from './element/oled-panel.js';
import { registerFonts } from './fonts/faces.js';

registerFonts();
define('oled-panel', OledPanel);

declare global {
  interface HTMLElementTagNameMap {
    'oled-panel': OledPanel;
  }
}

export { OledPanel };
export { drawText } from './element/content/fonts.js';
export type { Source } from './element/content/sources.js';
export type { OledPanelEventMap, PanelState } from './element/events.js';
export { OledError } from './errors.js';
