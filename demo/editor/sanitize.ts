// This origin holds USB grants, so what is typed or pasted into the editor may run no script and make no request.
import DOMPurify from 'dompurify';
import type { Markup } from '../gallery/dashboards.js';

const ESCAPE = /\\([\da-f]{1,6})\s?|\\([^\n])/gi;
/** Matches a CSS name. If a bracket follows, it also captures that, and a `#` or `data:` at the start of the argument. */
const NAME = /((?:[\w-]+|\\[\da-f]{1,6}\s?|\\[^\n])+)(\((?=\s*["']?(#|data:)|))?/gi;
/** The CSS functions that load a file. */
const LOADERS = /(url|src|image|image-set)$/i;

/**
 * Disarms the functions that load a file, with a backslash and a newline before the bracket. In a string that means
 * nothing, so text stays as it is. Anywhere else it makes the declaration invalid.
 */
function disarm(css: string, onDisarm: () => void): string {
  return css.replace(/\r\n?|\f/g, '\n').replace(NAME, (whole, name: string, bracket?: string, local?: string) => {
    const plain = name.replace(
      ESCAPE,
      (_, hex: string, char?: string) => char ?? String.fromCharCode(parseInt(hex, 16)),
    );
    if (!bracket || !LOADERS.test(plain) || (local && /^url$/i.test(plain))) return whole;
    onDisarm();
    return `${name}\\\n(`;
  });
}

const FORBID_TAGS = ['link', 'form', 'dialog', 'audio', 'video', 'source', 'track', 'slot', 'template'];
const FORBID_ATTR = ['srcset', 'background', 'poster', 'action', 'popover', 'autofocus'];

interface Sanitized {
  nodes: DocumentFragment;
  /** With the text of any `<style>` in the markup. */
  css: string;
  /** Something was taken out. */
  altered: boolean;
}

export function sanitize({ html, css }: Markup): Sanitized {
  // The nodes belong to a document that loads nothing, until they are put in the page.
  const nodes = DOMPurify.sanitize(html, {
    ADD_TAGS: ['use', 'oled-fit', '#comment'],
    FORBID_TAGS,
    FORBID_ATTR,
    FORCE_BODY: true,
    RETURN_DOM_FRAGMENT: true,
  })!;
  let altered = DOMPurify.removed.some(
    (item) => !('element' in item) || !/^(body|remove)$/i.test(item.element.nodeName),
  );
  const noteAltered = (): void => {
    altered = true;
  };
  for (const style of nodes.querySelectorAll('style')) {
    css += `\n${style.textContent}`;
    style.remove();
  }
  for (const element of nodes.querySelectorAll('*')) {
    const isPicture = element.matches('img, input, image, feImage');
    for (const attribute of [...element.attributes]) {
      const { localName, value } = attribute;
      if (!/^(src|(xlink:)?href)$/.test(localName)) {
        if (localName === 'style' || !(element instanceof HTMLElement)) attribute.value = disarm(value, noteAltered);
      } else if (!value.startsWith(isPicture ? 'data:image/' : '#')) {
        element.removeAttributeNode(attribute);
        noteAltered();
      }
    }
  }
  css = disarm(css, noteAltered);
  return { nodes, css, altered: altered || /@import/i.test(css) };
}
