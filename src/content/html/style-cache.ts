import { declare, type Declarations } from './properties.js';

type Declared = ReturnType<typeof declare>;

/** Their state, or the direction of their text, can restyle others with no sign. */
const UNANNOUNCED = 'input, select, textarea, bdi, [dir=auto i]';

/** Remembers each element's declarations while only words change, since reading them is a quarter of a drawing's cost. */
export class Styles {
  #known: WeakMap<Element, Declared> | undefined = new WeakMap();

  forget(): void {
    this.#known = new WeakMap();
  }

  /** The caller may change `own`. */
  of(element: Element, style: CSSStyleDeclaration, parent: Declarations, isRoot: boolean): Declared {
    let declared = this.#known?.get(element);
    if (!declared) {
      declared = declare(style, parent, element);
      const { own } = declared;
      // Longer words can resize a container, which its queries follow.
      if (element.matches(UNANNOUNCED) || (own['container-type'] && !isRoot)) this.#known = undefined;
      // A transform in percent is read as the pixels that it comes to.
      if (isRoot || !(own.transform || own.perspective)) this.#known?.set(element, declared);
    }
    return { own: { ...declared.own }, inherited: declared.inherited };
  }
}
