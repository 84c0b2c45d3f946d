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
import { estateOf, onlyWhereChanged } from './recording/estate.js';
import { type Recording, readRecording } from './recording/read.js';
import { Replay } from './recording/replay.js';
import type { Account, Estate, Product, Simulator, SimulatorOptions } from './types.js';

// Roomy, so that a long URL meets `maxUrlLength` rather than Node's own limit.
const HTTP_OPTIONS = { maxHeaderSize: 1 << 20, keepAliveTimeout: 60_000 };

// No seed that a user would pick, so that new ids differ from those in a recording of the simulator.
const REPLAY_SEED = -23_456_789;

const SET_BY_RECORDING = ['product', 'seed', 'size', 'rowSize', 'estate'] as const;

async function openRecording(options: SimulatorOptions): Promise<Recording | undefined> {
  if (options.from === undefined) return undefined;
  const clash = SET_BY_RECORDING.find((name) => options[name] !== undefined);
  if (clash)
    throw new RangeError(`A recording decides the estate, so from cannot go with ${clash}.`);
  return readRecording(options.from);
}

function generatedEstate(
  options: SimulatorOptions,
  edition: Edition,
  mint: Mint,
  accounts: Account[],
): Estate {
  // Writes must not add to, or take from, the caller's own lists.
  const supplied = Object.entries(options.estate ?? {}).map(([name, value]) => [
    name,
    Array.isArray(value) ? [...value] : value && { ...value },
  ]);
  const generated = edition.generateEstate(mint, options.size, accounts);
  return withOverrides(generated, Object.fromEntries(supplied));
}

function createAppliance(
  options: SimulatorOptions,
  product: Product,
  recording?: Recording,
): Appliance {
  const edition = EDITIONS[product];
  const accounts = options.accounts ?? defaultAccounts();
  const behaviour = withOverrides(defaultBehaviour(), options.behaviour);
  const mint = new Mint(
    recording ? REPLAY_SEED : (options.seed ?? 1),
    options.rowSize ?? 'lean',
    product,
  );
  const estate = recording
    ? estateOf(recording)
    : generatedEstate(options, edition, mint, accounts);
  const { derive } = edition;
  return new Appliance(
    estate,
    behaviour,
    accounts,
    mint,
    recording && derive ? onlyWhereChanged(derive, estate) : derive,
  );
}

/** Starts a stand-in for an ASM appliance, and resolves once it listens. */
export async function startSimulator(options: SimulatorOptions = {}): Promise<Simulator> {
  const recording = await openRecording(options);
  const product = recording?.summary.product ?? options.product ?? 'asm';
  const edition = EDITIONS[product];
  if (!edition) throw new RangeError('The product must be asm or powerflex.');
  const appliance = createAppliance(options, product, recording);
  const replay = recording && new Replay(recording, appliance);
  const gate = edition.gate(appliance);
  const drift = new Drift(appliance);
  const faults = new FaultList();
  const log = new CallLog(options.recordCalls ?? true);
  const listener = createListener(
    appliance,
    new Api(appliance, gate, edition.routes, replay),
    faults,
    log,
  );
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
    recording: recording?.summary,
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
    drift(count = 1, at = appliance.now()) {
      if (recording) throw new Error('A recording does not drift: that would make data up.');
      return drift.advance(count, at);
    },
    async close() {
      appliance.jobs.stop();
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
