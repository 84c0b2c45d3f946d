import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import type { Answer } from '../engine/answers/answers.js';
import { Reloader, type ReloadResult } from '../engine/reload.js';
import { Runtime, type RuntimeOptions, shuttingDown } from '../engine/runtime.js';
import type { Settings } from '../settings/definitions.js';
import { readSettings } from '../settings/read.js';
import type { SecretFiles } from '../settings/secret-files.js';
import { Webhooks } from '../webhooks/webhooks.js';
import { type FetchOptions, handleFetch } from './adapters/fetch.js';
import { type ExecuteOptions, execute } from './adapters/in-process.js';
import { type HandleOptions, handleNode } from './adapters/node.js';
import { WebSockets } from './adapters/websocket.js';
import { GraphServer, type ServerOptions } from './yoga.js';

/** The settings of `asm-gateway serve` in camel case, but for those of its own listener. */
export interface GatewayOptions
  extends Partial<
      Omit<Settings, 'host' | 'port' | 'tlsCertFile' | 'tlsKeyFile' | 'simulatedAppliances'>
    >,
    SecretFiles,
    Omit<RuntimeOptions, 'isDemo' | 'loadedConfig'>,
    ServerOptions {}

export interface Gateway {
  /** Answers /graphql, /export, /healthz, /readyz and /metrics. It never rejects. */
  handle(request: IncomingMessage, response: ServerResponse): Promise<void>;
  handle(request: IncomingMessage, response: ServerResponse, options: HandleOptions): Promise<void>;
  /** The same as a Fetch handler. */
  fetch(request: Request, options?: FetchOptions): Promise<Response>;
  /** Takes a WebSocket: `server.on('upgrade', gateway.upgrade)`. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  /** Runs a query or a mutation in this process, as the service account. It never rejects. */
  execute<Data = Record<string, unknown>>(options: ExecuteOptions): Promise<Answer<Data>>;
  /** Reads the config and the secret files again. If one is bad, nothing changes. It never rejects. */
  reload(): Promise<ReloadResult>;
  /** Ends subscriptions, waits up to `drainMs` for other requests, and closes every connection of its own. */
  close(): Promise<void>;
}

export const DRAIN_CHECK_MS = 20;

export function gatewayOn(
  runtime: Runtime,
  reloader: Reloader,
  options: ServerOptions = {},
): Gateway {
  const server = new GraphServer(runtime, options);
  const webSockets = new WebSockets(server);
  // A config file meant for an appliance must not send made-up faults to its receivers.
  const history = runtime.isDemo ? undefined : runtime.history;
  const webhooks = history && new Webhooks(runtime, history);

  async function drain(): Promise<void> {
    runtime.isDraining = true;
    const giveUpAt = performance.now() + runtime.settings.drainMs;
    for (const lifetime of runtime.subscriptions) lifetime.stop(shuttingDown());
    while (runtime.requests.size > 0 && performance.now() < giveUpAt) await delay(DRAIN_CHECK_MS);
    webSockets.close();
    await server.close();
    await runtime.close();
  }

  let closing: Promise<void> | undefined;
  return {
    handle: (request: IncomingMessage, response: ServerResponse, given?: HandleOptions) =>
      handleNode(server, request, response, given),
    fetch: (request, given) => handleFetch(server, request, given),
    upgrade: (request, socket, head) => webSockets.upgrade(request, socket, head),
    execute: (given) => execute(server, given),
    async reload() {
      const result = reloader.reload();
      if (result.ok) webhooks?.use(runtime.config.webhooks);
      return result;
    },
    close() {
      closing ??= drain();
      return closing;
    },
  };
}

/** A gateway to mount in a server of your own. Of the environment it reads only what its config names. */
export function createGateway({
  logStream,
  authenticate,
  basePath,
  plugins,
  ...settings
}: GatewayOptions): Gateway {
  const read = () => readSettings(settings);
  const runtime = new Runtime(read(), { logStream, authenticate });
  return gatewayOn(runtime, new Reloader(runtime, read), { basePath, plugins });
}
