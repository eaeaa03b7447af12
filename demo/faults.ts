import { html, render } from 'lit';
import type { Simulator } from 'oled-panel/simulator';

/** Buttons that do to the simulator what happens to a kiosk. The page does nothing to recover: the driver does. */
export function showFaults(host: HTMLElement, sim: Simulator, powered = true): void {
  const cable = (): void => {
    if (sim.plugged) sim.unplug();
    else sim.plug();
    showFaults(host, sim);
  };
  const power = (): void => {
    if (powered) sim.panel.cutPower();
    else sim.panel.restorePower();
    showFaults(host, sim, !powered);
  };
  const noise = (): void => {
    sim.panel.corruptRam(Date.now());
    sim.panel.corruptRegisters(Date.now());
  };
  render(
    html`<button id="cable" @click=${cable}>${sim.plugged ? 'Pull the cable' : 'Plug it back in'}</button>
      <button id="power" ?disabled=${!sim.plugged} @click=${power}>
        ${powered ? "Cut the panel's power" : 'Restore the power'}
      </button>
      <button id="noise" ?disabled=${!sim.plugged} @click=${noise}>Corrupt the controller</button>`,
    host,
  );
}
