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
import { narrowLink } from './narrow-link.js';
import { buildPast, driftBy, type Past } from './past.js';

const CHANGE_MS = 100;

let simulator: Simulator;
let link: Awaited<ReturnType<typeof narrowLink>>;

const port = () => Number(new URL(simulator.url).port);

const sockets = new Set<Socket>();
let bytesOfClosed = 0;
let bytesAtReset = 0;

subscribe('net.server.socket', (message) => {
  const { socket } = message as { socket: Socket };
  // What crosses the narrow link has been counted once already.
  if (socket.localPort !== port()) return;
  sockets.add(socket);
  socket.once('close', () => {
    sockets.delete(socket);
    bytesOfClosed += socket.bytesWritten;
  });
});

const bytesWritten = () =>
  [...sockets].reduce((sum, socket) => sum + socket.bytesWritten, bytesOfClosed);

const now = () => new Date().toISOString().replace('Z', '+0000');

function dateInventories(date: string): void {
  for (const device of simulator.estate.devices) device.inventoryDate = date;
  for (const server of simulator.estate.servers) server.inventoryTime = date;
}

function changeEveryRow(): void {
  const { chassis, deployments } = simulator.estate;
  const date = now();
  dateInventories(date);
  for (const each of chassis) each.lastUpdateTime = date;
  for (const deployment of deployments) deployment.updatedDate = date;
}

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
  /** Gives a second URL, whose bandwidth `narrowTo` sets. */
  async openNarrowLink() {
    link = await narrowLink(port());
    return link.url;
  },
  narrowTo(bytesPerSecond: number) {
    link.bytesPerSecond = bytesPerSecond;
  },
  /** From now on, no two readings of a list find any row the same. */
  keepChanging() {
    simulator.behaviour.staticEstate = false;
    setInterval(changeEveryRow, CHANGE_MS);
  },
  buildPast: (past: Past) => buildPast(simulator, past),
  drift: (records: number) => void driftBy(simulator, records),
  takeInventory() {
    dateInventories(now());
    // Drops the encoded rows.
    simulator.drift(0);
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
