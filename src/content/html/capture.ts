// Writes what the browser renders of an element as markup for an SVG image, which a canvas can draw.
import type { PainterHost } from '../painter.js';
import { flatChildren } from '../layout-box.js';
import { foreignAttributes, htmlAttributes, Smil } from './attributes.js';
import type { TextRun } from './crisp-text.js';
import { adoptDefaults, CONTROL_PARTS } from './defaults.js';
import type { Files } from './files.js';
import { Budget } from './limits.js';
import type { Media, Medium } from './pictures.js';
import { declare, type Declarations } from './properties.js';
import { References } from './references.js';
import { appliedText, readSheets, sheetsOf, variablesIn, type PseudoRule } from './sheets.js';
import type { Styles } from './style-cache.js';
import { WebFonts } from './web-fonts.js';
import { attribute, escapeXml, isXmlName, SVG, XHTML } from './xml.js';

/** Only what differs from the initial value is written, so the browser's own styles must go. */
const RESET = `@namespace h url(${XHTML});h|*{all:unset;scrollbar-width:none}${CONTROL_PARTS}`;
const UNSEEN = new Set(
  'script style template noscript link meta title desc metadata animate set animateTransform animateMotion'.split(' '),
);
/** These show only where something points at them, and are copied then. */
const DEFINITIONS = new Set(['defs', 'symbol']);
const MEDIA = new Set(['img', 'canvas', 'video']);
const FOREIGN = new Set(['iframe', 'frame', 'object', 'embed', 'audio']);
/** Their text is not a child's, or has no box of its own in the page. */
const CONTROLS = new Set(['input', 'select', 'textarea']);

/** What the browser may write by itself in a control, a marker or a quotation, which no node holds. */
const GENERATED = `${String.fromCharCode(...Array.from({ length: 94 }, (_, i) => 33 + i))}•“”„‘’‚«»‹›`;

/** One transparent pixel. An image with no address would show the browser's broken-image icon. */
const BLANK = 'data:image/gif;base64,R0lGODlhAQABAIAAAAAAAAAAACH5BAEAAAAALAAAAAABAAEAAAIBRAA7';

/** What outlives one drawing. */
export interface Stores {
  host: PainterHost;
  files: Files;
  media: Media;
  styles: Styles;
}

export interface Snapshot {
  /** The content of a `foreignObject`. */
  markup: string;
  runs: TextRun[];
  /** SMIL is running, which nothing announces. */
  moving: boolean;
}

/** What an element passes down. */
interface Scope {
  inherited: Declarations;
  namespace: string | null;
  /** Panel pixels for each CSS pixel, for the size of text. */
  scale: number;
  /** Inside a `<use>`'s target, whose colour and variables come from each `<use>`. */
  instanced?: boolean;
  /** The control in whose box any text lies. */
  control?: Element;
}

/** The characters that a value of `content` or `list-style-type` may show. */
function textOf(value: string): string {
  if (/^"[^"\\]*"$/.test(value)) return value.slice(1, -1);
  return value + GENERATED + (value.includes('greek') ? 'αβγδεζηθικλμνξοπρστυφχψω' : '');
}

/** Markup cannot set a scroll position, but a box scrolls by itself to its one snap point. */
function scrollMarker({ scrollLeft, scrollTop }: Element, own: Declarations): string {
  if (!scrollLeft && !scrollTop) return '';
  own.position ??= 'relative';
  own['scroll-snap-type'] = 'both mandatory';
  const across = scrollLeft < 0 ? `right:${-scrollLeft}px` : `left:${scrollLeft}px`;
  return `<i style="position:absolute;${across};top:${scrollTop}px;width:100%;height:100%;scroll-snap-align:start"/>`;
}

/** Makes one snapshot. */
export class Serializer {
  readonly #stores: Stores;
  readonly #budget = new Budget();
  readonly #references: References;
  readonly #fonts: WebFonts;
  readonly #smil = new Smil();
  readonly #runs: TextRun[] = [];
  readonly #written = new Set<Element>();
  readonly #pseudoRules = new Map<Node, PseudoRule[]>();
  readonly #entered = new Set<Node>();
  #withDefaults = false;
  #rules = '';
  #classes = 0;

  constructor(stores: Stores) {
    this.#stores = stores;
    this.#references = new References(stores.host, stores.files, this.#budget);
    this.#fonts = new WebFonts(stores.host, stores.files);
  }

  /** `overrides` take the root out of its place in the page. `scale` is how much it will be enlarged. */
  snapshot(root: Element, overrides: Declarations, scale: number): Snapshot {
    this.#withDefaults = getComputedStyle(root).getPropertyValue('--oled-html') !== '';
    this.#count(root);
    let body = this.#element(root, { inherited: {}, namespace: null, scale }, overrides);
    let definitions = '';
    // The loop also meets the targets that these add.
    for (const [target, instanced] of this.#references.targets) {
      if (this.#written.has(target)) continue;
      this.#count(target);
      this.#smil.add(target);
      if (target.isConnected && target.ownerDocument === document) this.#stores.host.watch(target);
      const parent = instanced && target.parentElement;
      const inherited = parent ? declare(getComputedStyle(parent), {}, parent).inherited : {};
      definitions += this.#element(target, { inherited, namespace: SVG, scale, instanced }, {});
    }
    if (definitions) body += `<svg xmlns="${SVG}" width="0" height="0"><defs>${definitions}</defs></svg>`;
    const rules = escapeXml(RESET + this.#rules + this.#fonts.embed(this.#budget));
    return { markup: `<style>${rules}</style>${body}`, runs: this.#runs, moving: this.#smil.running };
  }

  /** Counts a whole tree before any style in it is read, so that a refusal is quick. */
  #count(root: ParentNode): void {
    this.#budget.addElements(root.querySelectorAll(':not(slot)').length);
  }

  /** Takes in the nodes that a shadow root adds: its own, or its host's children. */
  #enter(root: ShadowRoot, nodes: ShadowRoot | Element): void {
    this.#entered.add(root);
    this.#count(nodes);
    this.#stores.host.watch(nodes);
    if (this.#withDefaults) adoptDefaults(nodes.getRootNode());
  }

  #element(element: Element, scope: Scope, overrides?: Declarations): string {
    const name = element.localName;
    const html = element.namespaceURI === XHTML;
    const style = getComputedStyle(element);
    const styled = style.display !== '';
    if (name === 'style' && !styled) return `<style>${escapeXml(element.textContent)}</style>`;
    if (UNSEEN.has(name) || (!overrides && (style.display === 'none' || (DEFINITIONS.has(name) && styled)))) return '';
    if (element.id) this.#written.add(element);
    if (element instanceof SVGSVGElement && !element.ownerSVGElement) this.#smil.add(element);

    const { own, inherited } = styled
      ? this.#stores.styles.of(element, style, scope.inherited, scope.namespace === null)
      : { own: {}, inherited: {} };
    const inner: Scope = { ...scope, inherited, namespace: element.namespaceURI };
    if (CONTROLS.has(name)) inner.control = element;
    let tag = isXmlName(name) && name !== 'slot' ? name : html ? 'span' : 'g';
    let attributes = element.namespaceURI === scope.namespace ? '' : attribute('xmlns', element.namespaceURI ?? '');
    let children = '';
    if (html && (MEDIA.has(name) || FOREIGN.has(name))) {
      tag = 'img';
      attributes += attribute('src', this.#replace(element, style, own));
    } else {
      attributes += html ? htmlAttributes(element) : foreignAttributes(element, styled, this.#references, this.#smil);
      if (html) attributes += this.#pseudoElements(element, style, inner);
      else this.#adjustShape(element, own, inner);
      children = this.#children(element, inner);
      if (html) children += scrollMarker(element, own);
    }
    const unstyled = styled ? '' : `${this.#references.inValue('fill', element.getAttribute('style') ?? '', element)};`;
    const variables = name === 'use' && styled ? this.#variablesFor(element as SVGUseElement) : '';
    const css = unstyled + variables + this.#cssOf({ ...own, ...overrides }, element);
    return `<${tag}${attributes}${attribute('style', css)}>${children}</${tag}>`;
  }

  #children(element: Element, scope: Scope): string {
    if (element instanceof HTMLInputElement)
      this.#noteText(element, element.value + element.placeholder + GENERATED, scope);
    else if (scope.control)
      this.#noteText(
        scope.control,
        (element.getAttribute('placeholder') ?? '') + (element.getAttribute('label') ?? ''),
        scope,
      );
    if (element instanceof HTMLTextAreaElement) return this.#noteText(element, element.value, scope);
    if (element.shadowRoot) this.#enter(element.shadowRoot, element.shadowRoot);
    let markup = '';
    // A slot whose host lies outside the content brings in nodes that nothing has counted or watched.
    const root = element instanceof HTMLSlotElement ? element.getRootNode() : undefined;
    const host = root instanceof ShadowRoot && !this.#entered.has(root) ? root.host : undefined;
    if (host) this.#enter(root as ShadowRoot, host);
    for (const child of flatChildren(element)) {
      if (child instanceof Text)
        markup += this.#noteText(scope.control ?? (scope.instanced ? undefined : child), child.data, scope);
      else if (child instanceof Element) markup += this.#element(child, scope);
    }
    return markup;
  }

  /** Escapes text, and notes its font and its place. */
  #noteText(node: TextRun['node'], text: string, { inherited, scale }: Scope): string {
    this.#budget.addBytes(text.length);
    if (inherited['font-family']) {
      const font = this.#fonts.use(inherited, text, scale);
      if (/\S/.test(text)) this.#runs.push({ node, font });
    }
    return escapeXml(text);
  }

  #cssOf(declarations: Declarations, from: Element): string {
    let css = '';
    for (const name in declarations)
      if (declarations[name]) css += `${name}:${this.#references.inValue(name, declarations[name], from)};`;
    return css;
  }

  /** Fixes the size of a box whose content is a picture, and gives that picture's address. */
  #replace(element: Element, style: CSSStyleDeclaration, own: Declarations): string {
    const [width, height] = [style.width, style.height].map((side) => (side.endsWith('px') ? parseFloat(side) : 0));
    if (element.getClientRects().length > 0) {
      const fixed = { 'min-width': '0', 'min-height': '0', 'max-width': 'none', 'max-height': 'none', flex: 'none' };
      Object.assign(own, fixed, { width: `${width}px`, height: `${height}px` });
    }
    if (FOREIGN.has(element.localName)) {
      this.#stores.host.warn(
        `An <${element.localName}> is left out, since a page cannot read its pixels. Put its content in the element itself.`,
      );
      return BLANK;
    }
    const copy = this.#stores.media.get(element as Medium);
    copy.setBox(width, height, style.objectFit);
    copy.update();
    this.#budget.addBytes(Math.max(copy.bytes, (3 * copy.url.length) / 4));
    return copy.url || BLANK;
  }

  /** Writes rules for an element's pseudo-elements, and gives the attribute that they match. */
  #pseudoElements(element: Element, style: CSSStyleDeclaration, scope: Scope): string {
    const before = this.#rules.length;
    const write = (pseudo: string, css: string): void => void (this.#rules += `.p${this.#classes}${pseudo}{${css}}`);
    const copy = (pseudo: string, look: CSSStyleDeclaration, text: string, place: Element | undefined): void => {
      const { own, inherited } = declare(look, scope.inherited);
      // A rounded width could be just too narrow for its text.
      if (own.width?.endsWith('px') && own.width.includes('.')) own.width = `${parseFloat(own.width) + 0.01}px`;
      // The browser gives a marker a few styles of its own.
      write(pseudo, this.#cssOf({ ...(pseudo === '::marker' ? inherited : own), content: look.content }, element));
      this.#noteText(place, text, { ...scope, inherited });
    };
    for (const pseudo of ['::before', '::after']) {
      const look = getComputedStyle(element, pseudo);
      if (look.content === 'none' || look.content === 'normal' || look.display === 'none') continue;
      const inside = look.position === 'static' && look.transform === 'none';
      copy(pseudo, look, textOf(look.content), inside ? element : undefined);
    }
    if (style.display.includes('list-item')) {
      const look = getComputedStyle(element, '::marker');
      copy(
        '::marker',
        look,
        textOf(look.content === 'normal' ? style.listStyleType : look.content),
        element.parentElement ?? undefined,
      );
    }
    if (element.hasAttribute('placeholder'))
      write('::placeholder', `color:${getComputedStyle(element, '::placeholder').color}`);
    for (const rule of this.#pseudoRulesFor(element.getRootNode())) {
      const text = appliedText(rule, element);
      if (text === undefined) continue;
      if (rule.pseudo.startsWith('::first'))
        copy(rule.pseudo, getComputedStyle(element, rule.pseudo), element.textContent.slice(0, 200), element);
      else write(rule.pseudo, this.#references.inValue('background', text, element));
    }
    return this.#rules.length > before ? attribute('class', `p${this.#classes++}`) : '';
  }

  #pseudoRulesFor(root: Node): PseudoRule[] {
    if (!this.#pseudoRules.has(root)) this.#pseudoRules.set(root, readSheets(sheetsOf(root)).pseudoRules);
    return this.#pseudoRules.get(root)!;
  }

  #adjustShape(element: Element, own: Declarations, scope: Scope): void {
    const motion = this.#smil.motionOf(element);
    if (motion) Object.assign(own, { transform: motion, 'transform-origin': '0 0', 'transform-box': 'view-box' });
    if (element instanceof SVGSVGElement && element.viewBox.baseVal?.width && element.clientWidth) {
      const { width, height } = element.viewBox.baseVal;
      scope.scale *= Math.min(element.clientWidth / width, element.clientHeight / height);
    }
    if (!scope.instanced || !(element instanceof SVGElement)) return;
    for (const name in own) {
      const typed = element.style.getPropertyValue(name) || element.getAttribute(name) || '';
      if (/var\(|currentcolor|^inherit/i.test(typed)) own[name] = typed;
      else if (!typed && /^(fill|stroke)$/.test(name) && own[name] === scope.inherited.color)
        own[name] = 'currentColor';
    }
  }

  #variablesFor(use: SVGUseElement): string {
    const target = this.#references.find(use.href.baseVal, use);
    return target ? variablesIn(target.outerHTML, use) : '';
  }
}
