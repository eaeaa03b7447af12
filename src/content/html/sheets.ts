// Reads from the page's style sheets the few things that computed styles do not tell.

/** An `@font-face` rule. */
export interface Face {
  family: string;
  /** The value of `src`, with absolute addresses. */
  src: string;
  /** By their CSS names. */
  descriptors: Record<string, string>;
}

/** A rule for a pseudo-element that is rare, or whose style cannot be asked for. */
export interface PseudoRule {
  /** Of the element that has it. */
  selector: string;
  pseudo: string;
  rule: CSSStyleRule;
}

export interface Findings {
  faces: Face[];
  pseudoRules: PseudoRule[];
  /** The rules that declare cascade layers, in order. */
  layers: (CSSLayerBlockRule | CSSLayerStatementRule | CSSImportRule)[];
  /** The addresses of sheets from another origin, which a page may not read. */
  closed: string[];
}

const DESCRIPTORS =
  'font-weight font-style font-stretch unicode-range size-adjust ascent-override descent-override line-gap-override font-feature-settings'.split(
    ' ',
  );
const PSEUDO = /^(.*)(::first-letter|::first-line|::-webkit-(?:progress|meter|slider)-[\w-]+)$/s;

/** The library's own sheets, which have nothing to find. */
export const ownSheets = new WeakSet<CSSStyleSheet>();
const found = new WeakMap<CSSStyleSheet, { length: number; findings: Findings; imports: CSSImportRule[] }>();

export const unquote = (text: string): string =>
  text
    .trim()
    .replace(/^(["'])(.*)\1$/s, '$2')
    .replace(/\\(.)/g, '$1');

function faceOf({ style }: CSSFontFaceRule, base: string): Face {
  const absolute = (_: string, url: string): string => `url("${URL.canParse(url, base) ? new URL(url, base) : url}")`;
  return {
    family: unquote(style.getPropertyValue('font-family')),
    src: style.getPropertyValue('src').replace(/url\("(?!data:)([^"]*)"\)/g, absolute),
    descriptors: Object.fromEntries(
      DESCRIPTORS.map((name) => [name, style.getPropertyValue(name)]).filter(([, value]) => value),
    ),
  };
}

function search(rules: CSSRuleList, base: string, into: Findings, imports: CSSImportRule[], outer = ''): void {
  for (const rule of rules) {
    let selectors = outer;
    if (rule instanceof CSSFontFaceRule) into.faces.push(faceOf(rule, base));
    if (rule instanceof CSSImportRule) imports.push(rule);
    if (rule instanceof CSSLayerBlockRule || rule instanceof CSSLayerStatementRule) into.layers.push(rule);
    if (rule instanceof CSSImportRule && rule.layerName !== null) into.layers.push(rule);
    if (rule instanceof CSSStyleRule) {
      selectors = outer ? rule.selectorText.replaceAll('&', `:is(${outer})`) : rule.selectorText;
      for (const one of selectors.includes('::') ? selectors.split(/, (?![^(]*\))/) : []) {
        const [, selector, pseudo] = PSEUDO.exec(one) ?? [];
        if (pseudo)
          into.pseudoRules.push({ selector: /(^|\s)$/.test(selector) ? `${selector}*` : selector, pseudo, rule });
      }
    }
    if ('cssRules' in rule) search(rule.cssRules as CSSRuleList, base, into, imports, selectors);
  }
}

/** Each sheet is searched again only when its number of rules changes. */
export function readSheets(sheets: Iterable<CSSStyleSheet>, base = document.baseURI): Findings {
  const all: Findings = { faces: [], pseudoRules: [], layers: [], closed: [] };
  const read = (sheet: CSSStyleSheet | null): void => {
    if (!sheet || sheet.disabled || ownSheets.has(sheet)) return;
    let rules: CSSRuleList;
    try {
      rules = sheet.cssRules;
    } catch {
      return void all.closed.push(sheet.href!);
    }
    let entry = found.get(sheet);
    if (entry?.length !== rules.length) {
      entry = { length: rules.length, findings: { faces: [], pseudoRules: [], layers: [], closed: [] }, imports: [] };
      search(rules, sheet.href ?? base, entry.findings, entry.imports);
      found.set(sheet, entry);
    }
    all.layers.push(...entry.findings.layers);
    for (const { styleSheet } of entry.imports) read(styleSheet);
    all.faces.push(...entry.findings.faces);
    all.pseudoRules.push(...entry.findings.pseudoRules);
  };
  for (const sheet of sheets) read(sheet);
  return all;
}

export function sheetsOf(root: Node): CSSStyleSheet[] {
  const { styleSheets = [], adoptedStyleSheets = [] } = root as Partial<DocumentOrShadowRoot>;
  return [...styleSheets, ...adoptedStyleSheets];
}

/** The declarations of a rule that applies to an element now, with its variables filled in. */
export function appliedText({ selector, rule }: PseudoRule, element: Element): string | undefined {
  for (let outer = rule.parentRule; outer; outer = outer.parentRule)
    if (outer instanceof CSSMediaRule && !matchMedia(outer.conditionText).matches) return undefined;
  if (!CSS.supports(`selector(${selector})`) || !element.matches(selector)) return undefined;
  const text = rule.style.cssText;
  return variablesIn(text, element) + text;
}

/** Declares the custom properties that some CSS uses, with the values that they have on an element. */
export function variablesIn(css: string, element: Element): string {
  const style = getComputedStyle(element);
  const used = new Set(css.match(/(?<=var\(\s*)--[\w-]+/g));
  return [...used]
    .map((name) => (style.getPropertyValue(name) ? `${name}:${style.getPropertyValue(name)};` : ''))
    .join('');
}
