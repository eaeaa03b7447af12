// Stands in for real data, to show how little is sent when a reading changes.

/** The last number in a text, such as the 52 of 13:52. */
const LAST_NUMBER = /\d+(?=\D*$)/;

/** The text with its last digit moved on by one, so that it keeps its length. */
const turnLastDigit = (text: string): string =>
  text.replace(LAST_NUMBER, (digits) => digits.slice(0, -1) + ((Number(digits.at(-1)) + 1) % 10));

/** Changes the number in each element that has the class `live`. */
export function varyReadings(page: Document): void {
  for (const element of page.querySelectorAll('.live')) {
    const value = element.getAttribute('value');
    if (value !== null) element.setAttribute('value', turnLastDigit(value));
    else if (element.children.length === 0) element.textContent = turnLastDigit(element.textContent);
  }
}
