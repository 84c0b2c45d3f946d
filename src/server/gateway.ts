import type { IncomingMessage, ServerResponse } from 'node:http';
import { untilAborted } from '../base/abort.js';
import { type LogStream, Runtime, shuttingDown } from '../engine/runtime.js';
import type { Settings } from '../settings/definitions.js';
import { readSettings } from '../settings/read.js';
import { createHandler } from './handler.js';

/** The settings of `asm-gateway serve` in camel case, but for those of its own listener. */
export interface GatewayOptions
  extends Partial<Omit<Settings, 'host' | 'port' | 'tlsCertFile' | 'tlsKeyFile'>> {
  asmUrl: string;
  /** Takes each log line. Default: standard output. */
  logStream?: LogStream;
}

export interface Gateway {
  /** Answers /graphql, /export, /healthz, /readyz and /metrics. It never rejects. */
  handle(request: IncomingMessage, response: ServerResponse): Promise<void>;
  /** Ends subscriptions, waits up to `drainMs` for other requests, and closes the connections to ASM. */
  close(): Promise<void>;
}

export function gatewayOn(runtime: Runtime): Gateway {
  const handler = createHandler(runtime);
  const running = new Set<Promise<void>>();

  async function drain(): Promise<void> {
    runtime.isDraining = true;
    const patience = AbortSignal.timeout(runtime.settings.drainMs);
    while (running.size > 0 && !patience.aborted) {
      for (const lifetime of runtime.subscriptions) lifetime.stop(shuttingDown());
      await untilAborted(Promise.race(running), patience).catch(() => undefined);
    }
    await runtime.appliance.close();
  }

  let closing: Promise<void> | undefined;
  return {
    handle(request, response) {
      const handling = handler(request, response).finally(() => running.delete(handling));
      running.add(handling);
      return handling;
    },
    close() {
      closing ??= drain();
      return closing;
    },
  };
}

/** A gateway to mount in a Node server of your own. It reads nothing from the environment. */
export function createGateway({ logStream, ...settings }: GatewayOptions): Gateway {
  return gatewayOn(new Runtime(readSettings(settings), { logStream }));
}
