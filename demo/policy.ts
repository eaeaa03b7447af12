import { html, render } from 'lit';
import { chromePolicy, OledError, type BridgeId } from 'oled-panel/driver';
import { copyOnClick, valueOf } from './widgets.js';

const typed = { origin: location.origin, usbId: '' };

/** The Admin console takes no JSON, but a URL and a list of devices. */
function forConsole(policy: string): unknown {
  type Grant = { urls: string[]; devices: { vendor_id: number; product_id: number }[] };
  const [[{ urls, devices }]] = Object.values<Grant[]>(JSON.parse(policy) as Record<string, Grant[]>);
  const pairs = devices.map((ids) =>
    [ids.vendor_id, ids.product_id].map((id) => id.toString(16).padStart(4, '0')).join(':'),
  );
  return html`<p class="hint">
    In the Admin console, enter the URL <code>${urls[0]}</code> and the devices <code>${pairs.join(', ')}</code>. Kiosks
    have their own settings there, apart from users'.
  </p>`;
}

export function showPolicy(host: HTMLElement, bridge: BridgeId): void {
  let policy = '';
  let failure = '';
  try {
    policy = chromePolicy({ ...typed, bridge });
  } catch (error) {
    if (!(error instanceof OledError)) throw error;
    failure = `${error.message} ${error.remedy}`;
  }
  const store = (name: keyof typeof typed) => (event: Event) => {
    typed[name] = valueOf(event);
    showPolicy(host, bridge);
  };
  render(
    html`<div class="fields">
        <label>Your page's origin <input name="origin" .value=${typed.origin} @input=${store('origin')} /></label>
        <label>USB id, if not the usual <input name="usb-id" placeholder="1a86:7523" @input=${store('usbId')} /></label>
      </div>
      <p class="notice" role="status" ?hidden=${!failure}>${failure}</p>
      <pre tabindex="0" ?hidden=${!policy}>${policy}</pre>
      ${policy && forConsole(policy)}
      <div class="buttons" ?hidden=${!policy}>
        <button @click=${copyOnClick(() => policy)}>Copy the policy</button>
      </div>`,
    host,
  );
}
