import { Response } from '@whatwg-node/fetch';
import { GatewayError } from '../../base/errors.js';
import { checkReady } from '../../engine/readiness.js';
import type { Runtime } from '../../engine/runtime.js';
import type { Exchange } from '../exchange.js';
import { headOf } from '../http-errors.js';

export const healthRoute = () => Response.json({ status: 'up' });

export async function metricsRoute({ state }: Exchange) {
  const { registry } = state.runtime.metrics;
  const headers = { 'content-type': registry.contentType };
  return new Response(await registry.metrics(), { headers });
}

export function readyRoute(runtime: Runtime) {
  // Anyone may ask, so all who ask at once share one call.
  let running: Promise<void> | undefined;
  return async () => {
    if (runtime.isDraining) return Response.json({ status: 'draining' }, { status: 503 });
    try {
      running ??= checkReady(runtime).finally(() => {
        running = undefined;
      });
      await running;
      return Response.json({ status: 'ready' });
    } catch (error) {
      if (!(error instanceof GatewayError)) throw error;
      const { asm, cause } = error.details;
      const message = asm ? `ASM answered HTTP ${asm.status}.` : error.message;
      return Response.json(
        { status: 'not ready', code: error.code, cause, message },
        { status: 503, headers: headOf(error).headers },
      );
    }
  };
}
