import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { type AddressInfo, isIPv6, type Socket } from 'node:net';
import { Appliance } from './appliance.js';
import { defaultAccounts, defaultBehaviour, withOverrides } from './defaults.js';
import { Drift } from './drift.js';
import { EDITIONS, type Edition } from './editions.js';
import { Mint } from './estate/mint.js';
import { Api } from './http/api.js';
import { CallLog } from './http/call-log.js';
import { FaultList } from './http/faults.js';
import { createListener } from './http/listener.js';
import type { Simulator, SimulatorOptions } from './types.js';

// Roomy, so that a long URL meets `maxUrlLength` rather than Node's own limit.
const HTTP_OPTIONS = { maxHeaderSize: 1 << 20, keepAliveTimeout: 60_000 };

function createAppliance(options: SimulatorOptions, edition: Edition): Appliance {
  const accounts = options.accounts ?? defaultAccounts();
  const mint = new Mint(options.seed ?? 1, options.rowSize ?? 'lean', options.product);
  // Writes must not add to, or take from, the caller's own lists.
  const supplied = Object.entries(options.estate ?? {}).map(([name, value]) => [
    name,
    Array.isArray(value) ? [...value] : value && { ...value },
  ]);
  const generated = edition.generateEstate(mint, options.size, accounts);
  const estate = withOverrides(generated, Object.fromEntries(supplied));
  return new Appliance(
    estate,
    withOverrides(defaultBehaviour(), options.behaviour),
    accounts,
    mint,
    edition.derive,
  );
}

/** Starts a stand-in for an ASM appliance, and resolves once it listens. */
export async function startSimulator(options: SimulatorOptions = {}): Promise<Simulator> {
  const edition = EDITIONS[options.product ?? 'asm'];
  if (!edition) throw new RangeError('The product must be asm or powerflex.');
  const appliance = createAppliance(options, edition);
  const gate = edition.gate(appliance);
  const drift = new Drift(appliance);
  const faults = new FaultList();
  const log = new CallLog(options.recordCalls ?? true);
  const listener = createListener(appliance, new Api(appliance, gate, edition.routes), faults, log);
  const server = options.tls
    ? createTlsServer({ ...HTTP_OPTIONS, ...options.tls }, listener)
    : createServer(HTTP_OPTIONS, listener);

  // closeAllConnections would miss a socket that is still in its TLS handshake.
  const sockets = new Set<Socket>();
  server.on('connection', (socket: Socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });

  const host = options.host ?? '127.0.0.1';
  await once(server.listen(options.port ?? 0, host), 'listening');
  const { port } = server.address() as AddressInfo;

  return {
    url: `${options.tls ? 'https' : 'http'}://${isIPv6(host) ? `[${host}]` : host}:${port}`,
    product: appliance.product,
    accounts: appliance.accounts,
    estate: appliance.estate,
    behaviour: appliance.behaviour,
    get calls() {
      return log.calls;
    },
    get callCount() {
      return log.count;
    },
    get peakInFlight() {
      return log.peakInFlight;
    },
    resetCalls: () => log.reset(),
    injectFault: (fault) => faults.add(fault),
    clearFaults: () => faults.clear(),
    forgetKeys: () => gate.forgetAll(),
    advanceJobs: (steps = 1) => appliance.jobs.advance(steps),
    drift: (count = 1, at = appliance.now()) => drift.advance(count, at),
    async close() {
      appliance.jobs.stop();
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
