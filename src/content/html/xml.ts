// The image's markup is written as a string, since every parser in the browser is a Trusted Types sink.

const SPECIAL = /[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu;
/** What XML cannot hold, even as a character reference. */
const ILLEGAL = /[^\t\n\r -\ud7ff\ue000-\ufffd]/;

/** For text and for attribute values. A character that XML forbids shows as the replacement character. */
export const escapeXml = (text: string): string =>
  text.replace(SPECIAL, (char) => (ILLEGAL.test(char) ? '\ufffd' : `&#${char.charCodeAt(0)};`));

/** HTML allows names that XML does not, such as a template's `:width` and `@click`. */
export const isXmlName = (name: string): boolean => /^(?!xml)[a-z][\w.-]*$/i.test(name);

export const attribute = (name: string, value: string | number): string => ` ${name}="${escapeXml(String(value))}"`;

export const XHTML = 'http://www.w3.org/1999/xhtml';
export const SVG = 'http://www.w3.org/2000/svg';
