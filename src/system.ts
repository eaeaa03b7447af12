export type System = 'chromeos' | 'android' | 'windows' | 'macos' | 'linux';

const SYSTEMS: [System, RegExp][] = [
  ['chromeos', /CrOS/],
  ['android', /Android/],
  ['windows', /Windows/],
  ['macos', /Mac/],
  ['linux', /Linux|X11/],
];

/** Undefined outside a browser. */
export const currentSystem = (): System | undefined =>
  SYSTEMS.find(([, name]) => name.test(globalThis.navigator?.userAgent ?? ''))?.[0];

/** The advice for the user's system, or for every system if that is not known. */
export function forSystem(advice: Partial<Record<System, string>>): string {
  const system = currentSystem();
  return system ? (advice[system] ?? '') : [...new Set(Object.values(advice))].join(' ');
}

/** There is no page, and so no chooser, no tab and nothing to click. */
export const inNode = (): boolean =>
  !globalThis.document &&
  Boolean((globalThis as { process?: { versions?: { node?: string } } }).process?.versions?.node);

/** What else may have a device open. */
export const otherPrograms = (): string => (inNode() ? 'other programs' : 'other tabs and programs');

/** How the user picks a device, as a sentence with no full stop. */
export const howToChoose = (): string => (inNode() ? 'Pass one as device' : 'Click Connect and choose one');
