import { expect } from '@open-wc/testing';
import { OledError } from '../../dist/lib/driver.js';
import { difference } from './pictures.js';

export { expect };

export function expectGlass(panel, picture, note) {
  expect(difference(panel.picture(), picture), note).to.equal('');
}

export function expectNoMisuse(sim) {
  expect(sim.misuse.map(({ message }) => message)).to.deep.equal([]);
}

/** Expects an `OledError` with this code and a remedy, whose message and remedy hold each of the `words`. */
export async function expectError(action, code, ...words) {
  const error = await Promise.resolve()
    .then(action)
    .then(
      () => expect.fail(`It succeeded, and should have failed with ${code}.`),
      (error) => error,
    );
  expect(error, error.stack).to.be.instanceOf(OledError);
  expect(error.code, error.message).to.equal(code);
  expect(error.remedy.length).to.be.above(10);
  for (const word of words) expect(`${error.message} ${error.remedy}`).to.contain(word);
  return error;
}
