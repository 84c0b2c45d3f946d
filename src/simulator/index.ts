export { SECRET_MARKER } from './secret.js';
export { startSimulator } from './simulator.js';
export type {
  Account,
  Behaviour,
  Estate,
  Fault,
  Product,
  RecordingSummary,
  Simulator,
  SimulatorCall,
  SimulatorOptions,
} from './types.js';
