import { onTestFinished } from 'vitest';
import { createGateway } from '../../src/index.js';
import { startSimulator } from '../../src/simulator/index.js';
import { bearer, clientOf, serve } from './http.js';

export const READ_TOKEN = 'read-token-for-the-tests';
export const WRITE_TOKEN = 'write-token-for-the-tests';
export const NO_TOKENS = { readTokens: [], writeTokens: [] };
export const FORMATS = ['json', 'xml'] as const;
export const PRODUCTS = ['asm', 'powerflex'] as const;
/** For `describe.each`: pairs of a product and a format that cover both of each. */
export const APPLIANCES = [
  ['asm', 'json'],
  ['asm', 'xml'],
  ['powerflex', 'json'],
] as const;

/** Jobs move only when a test says so. */
export async function simulate(options = {}) {
  const asm = await startSimulator({
    ...options,
    behaviour: { jobStepMs: null, ...options.behaviour },
  });
  onTestFinished(asm.close);
  return asm;
}

/** A gateway on real HTTP, with a client that holds a write token. */
export async function gatewayTo(asm, settings = {}) {
  const logs = [];
  const gateway = createGateway({
    asmUrl: asm.url,
    asmUsername: asm.accounts[0].username,
    asmPassword: asm.accounts[0].password,
    asmPollIntervalMs: 10,
    readTokens: [READ_TOKEN],
    writeTokens: [WRITE_TOKEN],
    drainMs: 0,
    compile: process.env.GATEWAY_COMPILE,
    logStream: { write: (line) => logs.push(JSON.parse(line)) },
    ...settings,
  });
  onTestFinished(gateway.close);
  const hasTokens = settings.writeTokens?.length !== 0;
  return {
    ...clientOf(await serve(gateway.handle), hasTokens ? bearer(WRITE_TOKEN) : {}),
    gateway,
    logs,
  };
}

export async function start(simulatorOptions = {}, settings = {}) {
  const asm = await simulate(simulatorOptions);
  return { asm, ...(await gatewayTo(asm, settings)) };
}

/** `simulate` and `start` for one product. */
export const on = (product) => ({
  simulate: (options = {}) => simulate({ product, ...options }),
  start: (options = {}, settings = {}) => start({ product, ...options }, settings),
});

/** The calls to the login that the product has. */
export const logins = (asm) =>
  asm.calls.filter(({ path }) =>
    path.endsWith(asm.product === 'asm' ? '/Authenticate' : '/rest/auth/login'),
  );
export const writes = (asm) =>
  asm.calls.filter(
    ({ method, path }) => method !== 'GET' && !/\/Authenticate$|^\/rest\/auth\//.test(path),
  );

/** The reads that the simulator saw, as `/Path?query`. */
export const reads = (asm) =>
  asm.calls
    .filter(({ method }) => method === 'GET')
    .map(
      ({ path, query }) =>
        path.slice('/Api/V1'.length) +
        (query.size ? `?${[...query].map((pair) => pair.join('=')).join('&')}` : ''),
    );

export const refIds = (rows) => rows.map((row) => row.refId);

/** Accounts for the simulator, so that callers can each act as an ASM user of their own. */
export const administrators = (count) =>
  Array.from({ length: count }, (_, index) => ({
    username: `user${index}`,
    password: 'a-password',
    role: 'Administrator',
  }));
