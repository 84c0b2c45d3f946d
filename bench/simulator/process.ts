import {
  type Behaviour,
  type Fault,
  type Simulator,
  type SimulatorOptions,
  startSimulator,
} from 'asm-gateway/simulator';
import { announceReady, answerCalls } from '../processes/answer-calls.mjs';

let simulator: Simulator;

const methods = {
  async start(options: SimulatorOptions) {
    simulator = await startSimulator(options);
    const { devices } = simulator.estate;
    return { url: simulator.url, deviceId: String(devices[devices.length >> 1]?.refId) };
  },
  behave(changes: Partial<Behaviour>) {
    Object.assign(simulator.behaviour, changes);
  },
  resetCalls: () => simulator.resetCalls(),
  callCount: () => simulator.callCount,
  recordedCalls: () =>
    simulator.calls.map(({ path, query }) => `${path}?${String(query).replaceAll('%2C', ',')}`),
  injectFault: (fault: Fault) => simulator.injectFault(fault),
  clearFaults: () => simulator.clearFaults(),
  forgetKeys: () => simulator.forgetKeys(),
};

export type SimulatorMethods = typeof methods;

answerCalls(methods);
announceReady();
