import { subscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import {
  type Behaviour,
  type Fault,
  type Simulator,
  type SimulatorOptions,
  startSimulator,
} from 'asm-gateway/simulator';
import { announceReady, answerCalls } from '../processes/answer-calls.mjs';

let simulator: Simulator;

const sockets = new Set<Socket>();
let bytesOfClosed = 0;
let bytesAtReset = 0;

subscribe('net.server.socket', (message) => {
  const { socket } = message as { socket: Socket };
  sockets.add(socket);
  socket.once('close', () => {
    sockets.delete(socket);
    bytesOfClosed += socket.bytesWritten;
  });
});

const bytesWritten = () =>
  [...sockets].reduce((sum, socket) => sum + socket.bytesWritten, bytesOfClosed);

const methods = {
  async start(options: SimulatorOptions) {
    simulator = await startSimulator(options);
    const { devices, servers, chassis, deployments } = simulator.estate;
    return {
      url: simulator.url,
      deviceId: String(devices[devices.length >> 1]?.refId),
      chassisId: String(chassis[chassis.length >> 1]?.refId),
      size: {
        devices: devices.length,
        servers: servers.length,
        chassis: chassis.length,
        deployments: deployments.length,
      },
    };
  },
  behave(changes: Partial<Behaviour>) {
    Object.assign(simulator.behaviour, changes);
  },
  resetCalls() {
    simulator.resetCalls();
    bytesAtReset = bytesWritten();
  },
  /** Since the last reset. Bytes are as on the wire, headers included. */
  traffic: () => ({ calls: simulator.callCount, bytes: bytesWritten() - bytesAtReset }),
  injectFault: (fault: Fault) => simulator.injectFault(fault),
  clearFaults: () => simulator.clearFaults(),
  forgetKeys: () => simulator.forgetKeys(),
};

export type SimulatorMethods = typeof methods;

answerCalls(methods);
announceReady();
