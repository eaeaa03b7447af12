import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';

export const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;

export const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;

export interface Option {
  id: string;
  text?: string;
  disabled?: boolean;
}

export function picker(label: string, options: Option[], current: string, pick: (id: string) => void): TemplateResult {
  const items = options.map(
    ({ id, text, disabled }) =>
      html`<option value=${id} ?disabled=${disabled} .selected=${live(id === current)}>${text ?? id}</option>`,
  );
  return html`<label
    >${label}<select name=${label.toLowerCase()} @change=${(event: Event) => pick(valueOf(event))}>
      ${items}
    </select></label
  >`;
}

/** A click listener that copies text, and says so on its button. */
export const copies =
  (text: () => string) =>
  async (event: Event): Promise<void> => {
    const button = event.currentTarget as HTMLElement;
    const label = (button.dataset.label ??= button.textContent);
    button.textContent =
      (await navigator.clipboard?.writeText(text()).then(
        () => 'Copied',
        () => undefined,
      )) ?? 'Select the text to copy it';
    setTimeout(() => (button.textContent = label), 1500);
  };
