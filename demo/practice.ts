// The guided set-up, with simulated modules that are not what they claim.
import { html, nothing, render } from 'lit';
import type { PanelId } from 'oled-panel/driver';
import 'oled-panel/setup';
import { Simulator, type Quirks } from 'oled-panel/simulator';
import { ModuleView } from './module.js';
import { picker } from './widgets.js';

const CASES: Record<string, { soldAs: PanelId; panel?: PanelId; quirks?: Quirks } | undefined> = {
  'An SH1106 sold as an SSD1306': { soldAs: 'ssd1306-128x64', panel: 'sh1106-128x64' },
  'Rows wired the other way': { soldAs: 'ssd1306-128x64', quirks: { comLayout: 'sequential' } },
  'A mirrored portrait module': { soldAs: 'ssd1312-64x128', quirks: { mirrored: true } },
  'Red and blue swapped': { soldAs: 'ssd1351-128x128', quirks: { bgr: true } },
  'Your own hardware': undefined,
};

export function startPractice(side: HTMLElement, guide: HTMLElement): void {
  const view = new ModuleView();
  const pick = (name: string): void => {
    const chosen = CASES[name];
    const setup = document.createElement('oled-setup');
    if (chosen) {
      const { soldAs, panel = soldAs, quirks } = chosen;
      const sim = new Simulator({ panel, bridge: 'ft232h', quirks });
      Object.assign(setup, { panel: soldAs, navigator: sim.navigator });
      view.show(panel, sim.panel, soldAs.toUpperCase());
    }
    guide.replaceChildren(setup);
    const options = Object.keys(CASES).map((id) => ({ id }));
    const simulated = html`<div class="module">${view.element}</div>
      <p class="hint">This module is simulated, on an FT232H. Press Connect, and compare it with the pictures.</p>`;
    render(html`${picker('Try it on', options, name, pick)} ${chosen ? simulated : nothing}`, side);
  };
  pick(Object.keys(CASES)[0]);
}
