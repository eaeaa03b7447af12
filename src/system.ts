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
