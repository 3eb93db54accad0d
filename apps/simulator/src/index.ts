export type { ExpiredPosition } from './expiry/expire.js';
export { type Answer, type Message, SimulatorRecord } from './record.js';
export { type Simulator, type SimulatorOptions, startSimulator } from './simulator.js';
