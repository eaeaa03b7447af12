import { fixture } from '@open-wc/testing';
import { eventually } from './eventually.js';
import { expect } from './expect.js';
import { difference } from './pictures.js';
import { simulate } from './rig.js';

export { eventually };

export const frames = async (count = 1) => {
  while (count-- > 0) await new Promise(requestAnimationFrame);
};

export const shows = (panel, picture) => eventually(() => expect(difference(panel.picture(), picture)).to.equal(''));

export const reaches = (element, state) =>
  eventually(() => expect(element.state, element.error?.message).to.equal(state));

export function canvasOf({ width, height, data }) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d').putImageData(new ImageData(data, width, height), 0, 0);
  return canvas;
}

/** An `<oled-panel>` that is connected to a simulator. */
export async function mount(attributes = '', content = '', options = {}) {
  const { panel = 'ssd1306-128x64', bridge = 'ft232h' } = options;
  const sim = simulate(options);
  const element = await fixture(`<oled-panel panel="${panel}" bridge="${bridge}" ${attributes}></oled-panel>`);
  const errors = [];
  element.addEventListener('oled-error', ({ detail }) => errors.push(detail));
  if (typeof content === 'string') element.innerHTML = content;
  else element.append(content);
  Object.assign(element, { navigator: sim.navigator, device: sim.device });
  await reaches(element, 'connected');
  return { element, sim, errors };
}

export const part = (element, name) => element.shadowRoot.querySelector(`[part~="${name}"]`);

export const codesOf = (element) => element.warnings.map(({ code }) => code);

/** Waits until exactly these warnings hold. */
export const warns = (element, ...codes) =>
  eventually(() =>
    expect(codesOf(element), element.warnings.map(({ message }) => message).join(' ')).to.deep.equal(codes),
  );
