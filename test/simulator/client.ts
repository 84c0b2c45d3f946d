import { createHmac } from 'node:crypto';
import { onTestFinished } from 'vitest';
import {
  type Simulator,
  type SimulatorOptions,
  startSimulator,
} from '../../src/simulator/index.js';
import { type Row, rowOf, rowsOf } from '../../src/simulator/rows.js';

const JSON_TYPE = 'application/json';
export const XML_TYPE = 'application/xml';

interface CallOptions {
  /** An object is sent as JSON, a string as XML. */
  body?: object | string;
  headers?: Record<string, string>;
  /** Sign this instead of the path that is sent. */
  signedPath?: string;
  signal?: AbortSignal;
}

export function postLogin(simulator: Simulator, login: Row): Promise<Response> {
  return fetch(`${simulator.url}/Api/V1/Authenticate`, {
    method: 'POST',
    headers: { 'content-type': JSON_TYPE, accept: JSON_TYPE },
    body: JSON.stringify(login),
  });
}

/** A client with its own signing code, so that these tests do not depend on the gateway's. */
export async function logIn(simulator: Simulator, userName = 'admin') {
  const password = simulator.accounts.find(({ username }) => username === userName)?.password;
  const login = await postLogin(simulator, { userName, password, domain: 'ASMLOCAL' });
  const { apiKey, apiSecret } = (await login.json()) as { apiKey: string; apiSecret: string };

  function call(method: string, target: string, options: CallOptions = {}): Promise<Response> {
    const { body, signal, signedPath = `/Api/V1${target.split('?')[0]}` } = options;
    const timestamp = String(Math.floor(Date.now() / 1000));
    const signature = createHmac('sha256', apiSecret)
      .update(`${apiKey}:${method}:${signedPath}:tests:${timestamp}`)
      .digest('base64');
    return fetch(`${simulator.url}/Api/V1${target}`, {
      method,
      signal,
      redirect: 'manual',
      body: typeof body === 'object' ? JSON.stringify(body) : body,
      headers: {
        accept: JSON_TYPE,
        'content-type': typeof body === 'string' ? XML_TYPE : JSON_TYPE,
        'user-agent': 'tests',
        'x-dell-auth-key': apiKey,
        'x-dell-auth-timestamp': timestamp,
        'x-dell-auth-signature': signature,
        ...options.headers,
      },
    });
  }

  async function json(method: string, target: string, body?: object | string): Promise<unknown> {
    const response = await call(method, target, { body });
    if (!response.ok) throw new Error(`${method} ${target}: ${await response.text()}`);
    return response.json();
  }

  return {
    call,
    json,
    status: async (method: string, target: string, body?: object | string) =>
      (await call(method, target, { body })).status,
    write: async (method: string, target: string, body?: object | string) =>
      rowOf(await json(method, target, body)),
    row: async (target: string) => rowOf(await json('GET', target)),
    rows: async (target: string) => rowsOf(await json('GET', target)),
    xml: async (target: string) =>
      (await call('GET', target, { headers: { accept: XML_TYPE } })).text(),
  };
}

/** A simulator that lasts for one test, and an administrator's client. */
export async function start(options: SimulatorOptions = {}) {
  const behaviour = { jobStepMs: null, ...options.behaviour };
  const simulator = await startSimulator({ ...options, behaviour });
  onTestFinished(() => simulator.close());
  return { simulator, estate: simulator.estate, api: await logIn(simulator) };
}

export function find(rows: unknown, matches: (row: Row) => unknown = () => true): Row {
  const row = rowsOf(rows).find(matches);
  if (!row) throw new Error('No row matches.');
  return row;
}

export const column = (rows: unknown, name: string): unknown[] =>
  rowsOf(rows).map((row) => row[name]);
