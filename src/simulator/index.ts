export type { Misuse, SimulatorStats } from './bench.js';
export type { Faults } from './faults.js';
export type { Picture, Quirks } from './panel/glass.js';
export type { PanelOptions, SimulatedPanel, Transaction } from './panel/panel.js';
export { Simulator, type SimulatorOptions } from './simulator.js';
