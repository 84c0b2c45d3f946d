import { AsmClient } from '../../asm/client.js';
import { statusError } from '../../asm/http/status-errors.js';
import { BASE_PATH } from '../../asm/paths.js';
import { devices } from '../../asm/resources/device.js';
import { timeZone } from '../../asm/resources/settings.js';
import { GatewayError, hasStatus } from '../../base/errors.js';
import type { Runtime } from '../../engine/runtime.js';
import { serviceAccount } from '../../settings/appliance.js';
import { allowMethods, type Route, sendJson } from '../http.js';

const CALLER = 'readiness';

export const healthRoute: Route = async ({ request, response }) => {
  allowMethods(request, 'GET', 'HEAD');
  sendJson(response, 200, { status: 'up' });
};

export const metricsRoute: Route = async ({ request, response, visit }) => {
  allowMethods(request, 'GET', 'HEAD');
  const { registry } = visit.runtime.metrics;
  const text = await registry.metrics();
  response.writeHead(200, { 'content-type': registry.contentType }).end(text);
};

/** Makes the smallest call there is. Without a service account, ASM's refusal shows that it is there. */
async function probe({ appliance, settings }: Runtime): Promise<void> {
  const account = serviceAccount(settings);
  if (!account) {
    const request = {
      method: 'GET',
      target: BASE_PATH + timeZone.path,
      headers: { accept: 'application/json' },
    } as const;
    const sender = {
      lane: { caller: CALLER, request },
      signal: undefined,
      onSent: () => undefined,
    };
    const reply = await appliance.channel.send(() => request, sender, true);
    const isRedirect = reply.status >= 300 && reply.status < 400;
    if (isRedirect || reply.status >= 500) throw statusError(reply, []);
    return;
  }
  const client = new AsmClient(appliance, appliance.sessions.of(account), {
    caller: CALLER,
    fresh: true,
  });
  try {
    await client.get(timeZone.path);
  } catch (error) {
    if (!hasStatus(error, 403, 404)) throw error;
    await client.get(devices.path, [['limit', '1']]);
  }
}

export function readyRoute(runtime: Runtime): Route {
  // Anyone may ask, so all who ask at once share one call.
  let running: Promise<void> | undefined;
  return async ({ request, response }) => {
    allowMethods(request, 'GET', 'HEAD');
    if (runtime.isDraining) return sendJson(response, 503, { status: 'draining' });
    try {
      running ??= probe(runtime).finally(() => {
        running = undefined;
      });
      await running;
      sendJson(response, 200, { status: 'ready' });
    } catch (error) {
      if (!(error instanceof GatewayError)) throw error;
      sendJson(response, 503, {
        status: 'not ready',
        code: error.code,
        message: error.details.asm
          ? `ASM answered HTTP ${error.details.asm.status}.`
          : error.message,
      });
    }
  };
}
