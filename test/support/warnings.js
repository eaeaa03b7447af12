/** Gathers what goes to `console.warn` in each test of the suite that calls this. */
export function useWarnings() {
  const warnings = [];
  const { warn } = console;
  beforeEach(() => {
    warnings.length = 0;
    console.warn = (text) => warnings.push(text);
  });
  afterEach(() => (console.warn = warn));
  return warnings;
}
