// An image cannot see the page's style sheets, so each element's computed style is written into it. Copying every
// property takes three times as long as these, which are the ones that move or paint something.

const names = (list: string): string[] => list.split(' ');

/** Written where they differ from the parent's. */
const INHERITED = names(
  'color font-family font-size font-style font-weight font-stretch font-variant-caps font-variant-numeric font-variant-ligatures font-feature-settings font-variation-settings font-kerning font-synthesis line-height letter-spacing word-spacing text-align text-align-last text-indent text-transform text-shadow text-rendering text-underline-offset white-space-collapse text-wrap-mode text-wrap-style word-break overflow-wrap line-break hyphens tab-size direction writing-mode text-orientation quotes visibility image-rendering color-scheme accent-color paint-order -webkit-text-fill-color -webkit-text-stroke -webkit-text-security',
);
const INHERITED_IN_SVG = [
  ...INHERITED,
  ...names(
    'fill fill-opacity fill-rule stroke stroke-width stroke-opacity stroke-linecap stroke-linejoin stroke-miterlimit stroke-dasharray stroke-dashoffset marker-start marker-mid marker-end clip-rule shape-rendering text-anchor dominant-baseline',
  ),
];

/** Names, by their initial value. They are written where they differ from it. */
function withInitials(...tables: Record<string, string>[]): [name: string, initial: string][] {
  return tables
    .flatMap(Object.entries)
    .flatMap(([initial, list]) => names(list).map((name): [string, string] => [name, initial]));
}

const PAINTED = {
  none: 'transform translate rotate scale filter clip-path mask-image offset-path text-decoration-line',
  normal: 'mix-blend-mode unicode-bidi',
  1: 'opacity',
};
const BOX = {
  none: 'float clear max-width max-height background-image border-style border-image-source outline-style box-shadow backdrop-filter perspective contain counter-reset counter-set counter-increment grid-template-columns grid-template-rows grid-template-areas column-span column-rule-style shape-outside -webkit-line-clamp appearance anchor-name position-area',
  auto: 'width height min-width min-height aspect-ratio z-index flex-basis align-self justify-self grid-area column-count column-width break-inside clip isolation table-layout',
  normal: 'row-gap column-gap align-content align-items justify-content justify-items container-type text-box content',
  '0px': 'margin padding border-radius',
  0: 'flex-grow order',
  1: 'flex-shrink zoom',
  visible: 'overflow-x overflow-y backface-visibility',
  static: 'position',
  'content-box': 'box-sizing',
  'border-box': 'background-clip',
  'rgba(0, 0, 0, 0)': 'background-color',
  baseline: 'vertical-align',
  clip: 'text-overflow',
  slice: 'box-decoration-break',
  flat: 'transform-style',
};
const SHAPE = { none: 'vector-effect', auto: 'alignment-baseline', '0px': 'baseline-shift' };
const OWN = { box: withInitials(PAINTED, BOX), shape: withInitials(PAINTED, SHAPE) };

const ORIGIN = 'transform-origin transform-box';
/** Properties that matter only once another is set. */
const FOLLOWERS: Record<string, string> = {
  position: 'inset',
  'position-area': 'position-anchor',
  'background-image': 'background-size background-position background-repeat background-origin background-blend-mode',
  'border-style': 'border-width border-color',
  'border-image-source': 'border-image-slice border-image-width border-image-outset border-image-repeat',
  'outline-style': 'outline-width outline-color outline-offset',
  'column-rule-style': 'column-rule-width column-rule-color',
  'column-count': 'column-fill',
  'text-decoration-line': 'text-decoration-style text-decoration-color text-decoration-thickness',
  'mask-image': 'mask-size mask-position mask-repeat mask-origin mask-clip mask-composite mask-mode',
  'offset-path': 'offset-distance offset-rotate offset-anchor',
  '-webkit-line-clamp': '-webkit-box-orient',
  perspective: 'perspective-origin',
  transform: ORIGIN,
  rotate: ORIGIN,
  scale: ORIGIN,
};
const BY_DISPLAY: [RegExp, string][] = [
  [/flex/, 'flex-direction flex-wrap'],
  [/grid/, 'grid-auto-flow grid-auto-columns grid-auto-rows'],
  [/table/, 'border-collapse border-spacing caption-side empty-cells'],
  [/list-item/, 'list-style-type list-style-position list-style-image'],
  [/-webkit-/, '-webkit-box-orient'],
];
const BY_TAG: Record<string, string> = {
  img: 'object-fit object-position',
  canvas: 'object-fit object-position',
  video: 'object-fit object-position',
  svg: 'overflow-x overflow-y',
  rect: 'x y width height rx ry',
  circle: 'cx cy r',
  ellipse: 'cx cy rx ry',
  path: 'd',
  stop: 'stop-color stop-opacity',
  feFlood: 'flood-color flood-opacity',
  feDropShadow: 'flood-color flood-opacity',
};

/**
 * For these `getComputedStyle` gives the result of layout, rounded. The image lays itself out again, so it needs what
 * was asked for, such as `auto` or `50%`.
 */
const LAID_OUT = new Set(
  names('width height margin padding inset grid-template-columns grid-template-rows transform-origin'),
);
/** Snapped down to the screen's pixels, so that 2px reads as 1.6px at 125%. */
const SNAPPED = /^(border|outline|column-rule)-width$/;

/** Values by property name. */
export type Declarations = Record<string, string>;

/** Half a pixel of translation, as centring gives, would blur every edge. */
function onWholePixels(name: string, value: string): string {
  if (name === 'translate') return value.replace(/-?[\d.]+(%|px)|calc\([^()]*\)/g, 'round($&, 1px)');
  const [, linear, x, y] = /^matrix\(((?:-?\d, ){4})(.+), (.+)\)$/.exec(value) ?? [];
  return linear ? `matrix(${linear}${Math.round(Number(x))}, ${Math.round(Number(y))})` : value;
}

/**
 * The declarations that reproduce a computed style, and the values that its children inherit. `element` is undefined
 * for a pseudo-element.
 */
export function declare(
  style: CSSStyleDeclaration,
  parent: Declarations,
  element?: Element,
): { own: Declarations; inherited: Declarations } {
  const own: Declarations = {};
  const inherited: Declarations = {};
  const svg = element instanceof SVGElement;
  const shape = svg && element.parentNode instanceof SVGElement && element.parentNode.localName !== 'foreignObject';
  // An SVG attribute is copied too, so a rule that overrides it must be written even if it restores the usual value.
  const attributes = svg ? element.getAttributeNames() : [];
  const typed = element?.computedStyleMap?.();
  const refine = (name: string, value: string): string => {
    if (LAID_OUT.has(name) && (value !== '0px' || name !== 'padding')) return typed?.get(name)?.toString() || value;
    if (SNAPPED.test(name)) return value.replace(/[\d.]+/g, (px) => String(Math.ceil(Number(px) - 0.01)));
    return !shape && /^trans(form|late)$/.test(name) ? onWholePixels(name, value) : value;
  };
  const copy = (list: string | undefined): void => {
    for (const name of list ? names(list) : []) own[name] = refine(name, style.getPropertyValue(name));
  };

  for (const name of svg ? INHERITED_IN_SVG : INHERITED) {
    let value = style.getPropertyValue(name);
    // As a fixed colour it would override the `color` of a marker or a first letter.
    if (name === '-webkit-text-fill-color' && value === inherited.color) value = 'currentcolor';
    inherited[name] = value;
    if (value !== parent[name] || attributes.includes(name)) own[name] = value;
  }
  for (const [name, initial] of shape ? OWN.shape : OWN.box) {
    const value = style.getPropertyValue(name);
    // An automatic margin in a grid reads as none.
    if (value === initial && name !== 'margin' && (name === 'transform' || !attributes.includes(name))) continue;
    if (!value) continue;
    own[name] = refine(name, value);
    copy(FOLLOWERS[name]);
  }
  const display = (own.display = style.display);
  for (const [pattern, list] of BY_DISPLAY) if (pattern.test(display)) copy(list);
  if (element && Object.hasOwn(BY_TAG, element.localName)) copy(BY_TAG[element.localName]);
  // Clamping makes `-webkit-box` compute to a value that does not clamp.
  if (own['-webkit-line-clamp'] && own['-webkit-box-orient'] === 'vertical')
    own.display = { 'flow-root': '-webkit-box', 'inline-block': '-webkit-inline-box' }[display] ?? display;
  if (style.contentVisibility === 'hidden') own['content-visibility'] = 'hidden';
  return { own, inherited };
}
