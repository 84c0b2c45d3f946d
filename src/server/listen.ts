import { once } from 'node:events';
import { createServer, IncomingMessage, type RequestListener, type Server } from 'node:http';
import { createServer as createTlsServer, Server as TlsServer } from 'node:https';
import { type AddressInfo, isIPv6, Server as NetServer } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { toError } from '../base/errors.js';
import { Reloader } from '../engine/reload.js';
import type { Runtime } from '../engine/runtime.js';
import { readCertificate } from '../settings/certificate.js';
import type { Settings } from '../settings/definitions.js';
import { isLoopback, SettingsError } from '../settings/read.js';
import { DRAIN_CHECK_MS, type Gateway, gatewayOn } from './gateway.js';

export interface Listening {
  /** The origin, without a path. */
  url: string;
  reload: Gateway['reload'];
  close(): Promise<void>;
}

/** Above the idle time of common load balancers, which would otherwise reuse a closing connection. */
const KEEP_ALIVE_MS = 65_000;

/** Node would hand us every request for an upgrade, though some clients offer h2c with each of theirs. */
class Incoming extends IncomingMessage {
  // Node's constructor sets it, before a field of this class could exist.
  declare asksForUpgrade: boolean;

  get upgrade(): boolean {
    return this.asksForUpgrade && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(asks: boolean) {
    this.asksForUpgrade = asks;
  }
}

function serverFor(settings: Settings, listener: RequestListener): Server {
  const options = { keepAliveTimeout: KEEP_ALIVE_MS, IncomingMessage: Incoming };
  const certificate = readCertificate(settings);
  return certificate
    ? createTlsServer({ ...options, ...certificate }, listener)
    : createServer(options, listener);
}

/** Connections that are open keep the certificate with which they began. */
function prepareCertificate(server: Server, settings: Settings): () => void {
  const certificate = readCertificate(settings);
  return () => {
    if (certificate && server instanceof TlsServer) server.setSecureContext(certificate);
  };
}

export function checkExposure({ host }: Settings, callers: Runtime['callers']): void {
  if (callers.isOpen && !isLoopback(host)) {
    throw new SettingsError(
      `GATEWAY_HOST is ${host}, which would open the service account to everyone who can reach it. Set GATEWAY_READ_TOKENS, GATEWAY_WRITE_TOKENS or GATEWAY_OIDC_ISSUER, name tokens in GATEWAY_CONFIG, or leave ASM_USERNAME and ASM_PASSWORD out so that callers log in themselves.`,
    );
  }
}

async function open(runtime: Runtime, reread: () => Settings): Promise<Listening> {
  const { host, port, tlsCertFile, drainMs } = runtime.settings;
  checkExposure(runtime.settings, runtime.callers);
  const reloader = new Reloader(runtime, reread, (next) => prepareCertificate(server, next));
  const gateway = gatewayOn(runtime, reloader);
  const unsent = new Set<object>();
  const server: Server = serverFor(runtime.settings, (request, response) => {
    unsent.add(response);
    response.once('close', () => unsent.delete(response));
    if (runtime.isDraining) response.setHeader('connection', 'close');
    void gateway.handle(request, response);
  });
  server.on('upgrade', gateway.upgrade);
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new SettingsError(
      `Cannot listen on ${host}, port ${port} (${toError(error).message}). Change GATEWAY_HOST or GATEWAY_PORT.`,
    );
  }
  const address = server.address() as AddressInfo;
  return {
    url: `${tlsCertFile ? 'https' : 'http'}://${isIPv6(host) ? `[${host}]` : host}:${address.port}`,
    reload: gateway.reload,
    async close() {
      const giveUpAt = Date.now() + drainMs;
      // HTTP's own close would also drop connections whose answer is written but not yet sent.
      NetServer.prototype.close.call(server);
      await gateway.close();
      while (unsent.size > 0 && Date.now() < giveUpAt) await delay(DRAIN_CHECK_MS);
      server.closeAllConnections();
      server.close();
    },
  };
}

/** Serves a runtime, whose reloads ask `reread`. If it cannot, it closes it, so that the process can end. */
export const listen = (runtime: Runtime, reread = () => runtime.settings): Promise<Listening> =>
  open(runtime, reread).catch(async (error) => {
    await runtime.close();
    throw error;
  });
