import { define } from './element/define.js';
import { OledSetup } from './setup/oled-setup.js';

define('oled-setup', OledSetup);

declare global {
  interface HTMLElementTagNameMap {
    'oled-setup': OledSetup;
  }
}

export { OledSetup };
export { htmlFor } from './setup/snippet.js';
export type { SetupResult } from './setup/oled-setup.js';
