// The gallery of dashboards, and the editor beside it.
import { html, render } from 'lit';
import { live } from 'lit/directives/live.js';
import { hardwareOf, type Choices } from '../choices.js';
import { present, type Stage } from '../examples/stage.js';
import { byId, valueOf } from '../widgets.js';
import { DASHBOARDS, type DashboardId } from './dashboards.js';
import { pageFor, save } from './download.js';
import { DashboardFrame } from './frame.js';

const IDS = Object.keys(DASHBOARDS) as DashboardId[];
const ALTERED = 'Scripts, frames and files from an address are left out here. An image can be a data: URL.';

/** Edits last until the page is left, and never go into a link or come from one. */
const drafts = structuredClone(DASHBOARDS);
const thumbnails = IDS.map((id) => {
  const frame = new DashboardFrame();
  frame.show(DASHBOARDS[id]);
  return frame.element;
});

function galleryView({ choices, change }: Stage): unknown {
  const choice = (dashboard: DashboardId, i: number): unknown =>
    html`<button
      value=${dashboard}
      aria-pressed=${dashboard === choices().dashboard}
      @click=${() => change({ dashboard })}
    >
      <oled-panel inert panel=${choices().panel} content="html">${thumbnails[i]}</oled-panel>
      ${DASHBOARDS[dashboard].title}
    </button>`;
  return html`<div class="gallery" role="group" aria-label="Dashboard">${IDS.map(choice)}</div>`;
}

async function download(choices: Choices): Promise<string> {
  const { dashboard } = choices;
  try {
    save(`${dashboard}.html`, await pageFor(hardwareOf(choices), drafts[dashboard]));
    return 'Open the file in Chrome or Edge, and press Connect.';
  } catch (error) {
    return `The page could not be made: ${(error as Error).message}. Check the network, and try again.`;
  }
}

export function startGallery(stage: Stage): void {
  const { dashboard } = stage.choices();
  const editor = byId('editor');
  const frame = new DashboardFrame();
  const edit = (changes: object): void => {
    Object.assign(drafts[dashboard], changes);
    say(frame.show(drafts[dashboard]) ? ALTERED : '');
  };
  const field = (name: 'html' | 'css'): unknown =>
    html`<label
      >${name.toUpperCase()}<textarea
        name=${name}
        wrap="off"
        spellcheck="false"
        autocomplete="off"
        .value=${live(drafts[dashboard][name])}
        @input=${(event: Event) => edit({ [name]: valueOf(event) })}
      ></textarea>
    </label>`;
  const say = (note: string): void => {
    if (stage.signal.aborted) return;
    render(
      html`${field('html')}${field('css')}
        <div class="buttons">
          <button id="download" class="primary" @click=${async () => say(await download(stage.choices()))}>
            Download the page
          </button>
          <button id="revert" @click=${() => edit(DASHBOARDS[dashboard])}>Undo my changes</button>
        </div>
        <p class="hint" role="status">${note || 'The panel follows as you type. The readings are made up.'}</p>`,
      editor,
    );
  };
  present(stage, frame.element, { content: 'html' });
  render(galleryView(stage), stage.controls);
  edit({});
  editor.hidden = false;
  const timer = setInterval(() => frame.tick(), 1000);
  stage.signal.addEventListener('abort', () => {
    clearInterval(timer);
    editor.hidden = true;
  });
}
