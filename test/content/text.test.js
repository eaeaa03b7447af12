import { drawText } from '../../dist/lib/index.js';
import { eventually, mount, shows } from '../support/element.js';
import { expect } from '../support/expect.js';
import { at, COLOR, glassOf, ink, usePage } from '../support/glass.js';
import { difference, litPixels, paint, pixel } from '../support/pictures.js';

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const part = (picture, left, width, height = 16) => paint(width, height, (x, y) => pixel(picture, left + x, y));
const widthOf = (text) => drawText(new OffscreenCanvas(1, 1).getContext('2d'), text, 0, 0);

/** The glass for a plain string. */
async function glassOfText(source, attributes = '') {
  const { sim, element } = await mount(attributes);
  element.source = source;
  await eventually(() => expect(litPixels(sim.panel.picture())).to.be.above(0));
  const picture = sim.panel.picture();
  element.remove();
  return picture;
}

describe('the text among the children', () => {
  const addToPage = usePage();
  const HIDDEN = [
    'hidden',
    'class="gone"',
    ...[
      ...['display: none', 'visibility: hidden', 'opacity: 0', 'font-size: 0', 'color: transparent'],
      ...['position: absolute; left: -9999px', 'display: block; height: 0; overflow: hidden'],
      'position: absolute; clip: rect(0 0 0 0)',
    ].map((css) => `style="${css}"`),
  ];
  for (const [markup, text] of [
    ...HIDDEN.map((how) => [`<span ${how}>CLOSED</span><span>OPEN</span>`, 'OPEN']),
    ['<img hidden src="/docs/images/right.png">Ready', 'Ready'],
    ['<details><summary>More</summary>Less</details>', 'More'],
    ['Room 4<br>\n    free', 'Room 4\nfree'],
    ['<div>Room 4</div>\n  <div>free</div>', 'Room 4\nfree'],
    ['Room 4\nfree', 'Room 4\nfree'],
    ['<span style="display: block">a</span><div style="display: inline">b</div>c', 'a\nbc'],
    ['<table><tr><td>2</td><td>15</td></tr><tr><td>3</td><td>9</td></tr></table>', '2 15\n3 9'],
    ['<span style="text-transform: uppercase">open</span>', 'OPEN'],
  ]) {
    it(`reads ${JSON.stringify(markup)} as ${JSON.stringify(text)}`, async () => {
      addToPage('<style>.gone { display: none }</style>');
      const expected = await glassOfText(text);
      await shows((await mount('', markup)).sim.panel, expected);
    });
  }

  it('follows a class on an ancestor', async () => {
    addToPage('<style>.open .closed, :not(.open) > * > .free { display: none }</style>');
    const expected = await glassOfText('OPEN');
    const { sim, element } = await mount('', '<span class="closed">CLOSED</span><span class="free">OPEN</span>');
    element.parentNode.classList.add('open');
    await shows(sim.panel, expected);
  });

  it('takes its colour from a variable, and follows it', async () => {
    const { sim, element } = await mount('text-color="var(--ink)" style="--ink: #f00" font="16px"', 'H', COLOR);
    await at(sim, 0, 8, [255, 0, 0]);
    element.style.setProperty('--ink', '#00f');
    await at(sim, 0, 8, [0, 0, 255]);
  });
});

describe('other scripts', () => {
  for (const font of ['16px', '14px sans-serif']) {
    it(`puts the first word of a Hebrew sentence on the right, in ${font}`, async () => {
      const [first, last] = ['שלום', 'לך'];
      const rowsOf = async (text) => ink(await glassOfText(text, `font="${font}" text-align="right"`)).rows;
      const [word, sentence] = [await rowsOf(first), await rowsOf(`${first} ${last} 12`)];
      const ends = sentence.map((row) => row.slice(-word[0].length)).filter((row) => row.includes('#'));
      const wrong = [...ends.join('')].filter((mark, i) => mark !== word.join('')[i]).length;
      expect(wrong).to.be.below(word.join('').length / 8);
    });
  }

  for (const text of ['Дверь открыта', 'Καλημέρα Ω', '← →']) {
    it(`draws ${text} with no half-lit pixel`, async () => {
      const { data } = await glassOf('', text, COLOR);
      expect([...new Set(data)]).to.have.members([0, 255]);
    });
  }
});

describe('the built-in font', () => {
  it('has solid figures', async () => {
    expect(ink(await glassOfText('84')).rows).to.deep.equal(['###.#.#', '#.#.#.#', '###.###', '#.#...#', '###...#']);
  });

  it('keeps the widths that pages are laid out by', () => {
    expect([...'0123456789% ÎĪ'].map(widthOf)).to.deep.equal([4, 3, 4, 4, 4, 4, 4, 4, 4, 4, 5, 2, 4, 4]);
  });
});

describe('scrolling text', () => {
  const SCROLL = 'scroll-text="left" font="16px"';
  const message = (minute) => `The next train to the coast leaves platform two at 14:${minute} today`;

  it('starts a new message at its start', async () => {
    const start = part(await glassOfText('Please mind', 'font="16px"'), 0, 60);
    const { sim, element } = await mount(SCROLL, message(20));
    await sleep(1500);
    element.textContent = 'Please mind the gap between the train and the platform';
    await new Promise((resolve) => element.addEventListener('oled-frame', resolve, { once: true }));
    await eventually(() => expect(difference(part(sim.panel.picture(), 0, 60), start)).to.equal(''));
  });

  it('keeps its place when a number changes, however long it has run', async () => {
    const now = performance.now;
    let time = now.call(performance);
    const { sim, element } = await mount(SCROLL, message(20));
    performance.now = () => time;
    try {
      time += 600_000;
      await sleep(1200);
      const before = part(sim.panel.picture(), 0, 128);
      // The 1 is narrower than the 0, so the lap changes.
      element.textContent = message(21);
      await sleep(200);
      const after = sim.panel.picture();
      const moves = [0, 2].filter((by) => !difference(part(after, 0, 30), part(before, by, 30)));
      expect(moves).to.not.have.length(0);
    } finally {
      performance.now = now;
    }
  });
});
