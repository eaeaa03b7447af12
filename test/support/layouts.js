// Small pages of random layouts and CSS, 128 pixels square. They use no tag that has a default style.
import { seeded } from './pictures.js';

const COLORS = ['#fff', '#f00', '#0f0', '#08f', '#ff0', '#f0f'];
const WORDS = ['21.4', 'Tank', 'ok', 'Hall 19', '58%', 'a long line of words', 'Ωμέγα', 'x'];

/** Each declaration has `a|b` for a choice, `N` for a length and `C` for a colour. */
const LAYOUTS = [
  ...['display: block|flow-root|inline-block|inline|contents|table|table-cell|list-item', 'float: left|right'],
  'display: flex; flex-flow: row|column|row-reverse wrap|nowrap; gap: N; align-items: start|end|baseline|stretch',
  'display: flex; justify-content: end|space-between|center',
  'display: grid; grid-template-columns: N|1fr|auto 1fr|N; gap: N; place-items: start|end|stretch',
  ...['columns: 2; column-gap: N; column-rule: 2px solid C', 'position: relative|absolute; left: N|auto; top: N|auto'],
  ...['position: absolute; right: N; bottom: N', 'writing-mode: vertical-rl|vertical-lr', 'direction: rtl'],
];
const STYLES = [
  ...['width: 32px|50%|75%|max-content|min-content', 'height: 16px|40px', 'max-width: 48px', 'min-height: 24px'],
  ...[
    'margin: N|auto',
    'padding: N N',
    'box-sizing: border-box',
    'aspect-ratio: 2; width: 40px',
    'flex: 1',
    'order: -1',
  ],
  ...['color: C', 'background: C; color: #fff', 'background: linear-gradient(90deg, C 50%, #0000 0)', 'opacity: 0.5'],
  ...['border: 1px|2px solid|double C', 'border-left: 3px solid', 'outline: 1px solid C', 'box-shadow: 2px 2px C'],
  ...['border: 2px solid; border-radius: N; corner-shape: notch', 'overflow: hidden|clip', 'clip-path: inset(N)'],
  ...[
    'overflow: clip; overflow-clip-margin: N',
    'z-index: -1|1',
    'visibility: hidden|visible',
    'contain: paint|layout',
  ],
  ...['translate: N N', 'transform: translateX(N)', 'filter: invert(1)', 'mix-blend-mode: difference'],
  ...[
    'font: 8px oled-8',
    'font: 400|700 12px oled-12',
    'font: 20px oled-10',
    'line-height: 8px|16px',
    'letter-spacing: 2px',
  ],
  ...['text-align: center|right|justify', 'text-indent: N', 'text-transform: uppercase', 'text-shadow: 1px 1px C'],
  ...[
    'text-decoration: underline|overline 1px C',
    'white-space: nowrap|pre',
    'word-break: break-all',
    'word-spacing: N',
  ],
  ...['white-space: nowrap; overflow: hidden; text-overflow: ellipsis', 'vertical-align: top|bottom|N'],
  ...["text-emphasis: 'x'", "list-style: inside decimal|upper-roman|'>'", 'backdrop-filter: invert(1)'],
];

/** What dashboards are mostly made of, with places between pixels, clips and overlaps. */
export const DASHBOARD_STYLES = [
  ...['width: 33px|50%|37.5%|max-content', 'height: 9px|17px|41px', 'margin: N|auto', 'padding: N N', 'flex: 1'],
  ...[
    'margin-left: -5px|0.2px|0.4px|0.6px|0.8px',
    'margin-top: -7px|0.2px|0.4px|0.5px|0.8px',
    'text-align: center|right',
  ],
  ...['color: C', 'color: #fff8', 'background: C', 'background: #000', 'background: linear-gradient(C, C)'],
  ...[
    'border: 1px|3px solid C',
    'border-radius: 5px',
    'overflow: hidden|clip',
    'overflow: hidden; width: 21px|30.5px|40.3px',
  ],
  ...['overflow: hidden; height: 7px|7.5px', 'white-space: nowrap|pre', 'text-overflow: ellipsis', 'z-index: -1|1'],
  ...['translate: -50%|3.4px|N -50%|2.6px|N', 'transform: translateX(-2.5px) translateY(N)', 'line-height: 8px|15px'],
  ...['font: 8px|16px oled-8', 'font: 400|700 12px|24px oled-12', 'font: 400|700 9px|13px|17px|21px oled'],
];

export function randomPage(seed, styles = STYLES) {
  const random = seeded(seed);
  const pick = (list) => list[random(list.length)];
  const declaration = (list) =>
    pick(list)
      .replace(/[^\s;]+\|[^\s;]+/g, (choices) => pick(choices.split('|')))
      .replace(/\bN\b/g, () => `${2 * random(7)}px`)
      .replace(/\bC\b/g, () => pick(COLORS));
  const box = (depth) => {
    const style = Array.from({ length: random(4) }, () => declaration(styles));
    if (random(3)) style.push(declaration(LAYOUTS));
    const child = () => (depth > 0 && random(3) ? box(depth - 1) : pick(WORDS));
    const tag = pick(['div', 'div', 'span']);
    return `<${tag} style="${style.join('; ')}">${Array.from({ length: 1 + random(3) }, child).join(pick(['', ' ']))}</${tag}>`;
  };
  const root = 'position: relative; height: 128px; overflow: hidden; background: #000; font: 10px oled-10';
  return `<div style="${root}">${box(2)}${box(1)}</div>`;
}
