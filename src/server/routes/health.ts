import { Response } from '@whatwg-node/fetch';
import { DEFAULT_KEY } from '../../asm/resources/appliance.js';
import { GatewayError } from '../../base/errors.js';
import type { Estate } from '../../engine/estate.js';
import { checkReady } from '../../engine/readiness.js';
import type { Runtime } from '../../engine/runtime.js';
import type { Exchange } from '../exchange.js';
import { headOf } from '../http-errors.js';

/** How long the others are waited for once one is ready. Kubernetes gives a probe a second. */
const GRACE_MS = 700;

const READY = { status: 'ready' };
const SILENT = { status: 'not ready', message: 'It has not answered yet.' };

export const healthRoute = () => Response.json({ status: 'up' });

export async function metricsRoute({ state }: Exchange) {
  const { registry } = state.runtime.metrics;
  const headers = { 'content-type': registry.contentType };
  return new Response(await registry.metrics(), { headers });
}

function notReady({ code, message, details: { asm, cause } }: GatewayError) {
  return {
    status: 'not ready',
    code,
    cause,
    message: asm ? `ASM answered HTTP ${asm.status}.` : message,
  };
}

/** Asks one appliance. Anyone may ask, so all who ask at once share one call. */
class Probe {
  /** Why the last check that ended failed. */
  failure: GatewayError | undefined;
  #running: Promise<boolean> | undefined;

  constructor(readonly estate: Estate) {}

  isReady(): Promise<boolean> {
    this.#running ??= this.#check().finally(() => {
      this.#running = undefined;
    });
    return this.#running;
  }

  async #check(): Promise<boolean> {
    try {
      await checkReady(this.estate);
      this.failure = undefined;
    } catch (error) {
      if (!(error instanceof GatewayError)) throw error;
      this.failure = error;
    }
    return !this.failure;
  }
}

async function answerForOne(probe: Probe) {
  await probe.isReady();
  const { failure } = probe;
  if (!failure) return Response.json(READY);
  return Response.json(notReady(failure), { status: 503, headers: headOf(failure).headers });
}

/** Those that are ready, without waiting long for one that is silent while another answers. */
async function readyAmong(probes: Probe[]): Promise<Set<Probe>> {
  const ready = new Set<Probe>();
  let timer: NodeJS.Timeout | undefined;
  await new Promise((resolve, reject) => {
    const checks = probes.map(async (probe) => {
      if (!(await probe.isReady())) return;
      ready.add(probe);
      timer ??= setTimeout(resolve, GRACE_MS);
    });
    Promise.all(checks).then(resolve, reject);
  }).finally(() => clearTimeout(timer));
  return ready;
}

/** One ready appliance is enough. A 503 would take every replica out, and the healthy appliances with them. */
async function answerForEach(probes: Probe[]) {
  const ready = await readyAmong(probes);
  const appliances = Object.fromEntries(
    probes.map((probe) => [
      probe.estate.key,
      ready.has(probe) ? READY : probe.failure ? notReady(probe.failure) : SILENT,
    ]),
  );
  if (ready.size === 0) return Response.json({ status: 'not ready', appliances }, { status: 503 });
  return Response.json({ status: ready.size < probes.length ? 'degraded' : 'ready', appliances });
}

export function readyRoute(runtime: Runtime) {
  const probes = runtime.estates.map((estate) => new Probe(estate));
  const alone = probes.length === 1 && probes.find(({ estate }) => estate.key === DEFAULT_KEY);
  return async () => {
    if (runtime.isDraining) return Response.json({ status: 'draining' }, { status: 503 });
    return alone ? answerForOne(alone) : answerForEach(probes);
  };
}
