import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { runLoad } from '../measure/load.js';
import { Child } from '../processes/child.js';
import type { Appliance } from '../simulator/start.js';
import type { Contender } from './contender.js';
import { Endpoint } from './endpoint.js';
import { applianceEnv } from './gateway-command.js';
import { MESH_DIR } from './mesh-install.js';
import { meshQueries } from './mesh-queries.js';
import { CALLS_IN_FLIGHT } from './rest/client.js';

/** Whether jit helps depends on the query, so both run. */
export const MESH_VARIANTS = { Mesh: [], 'Mesh, jit': ['--jit'] };

const CLI = 'node_modules/@graphql-hive/gateway/dist/bin.js';
const HOST = '127.0.0.1';
const START_MS = 90_000;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function untilItAnswers(child: Child, endpoint: Endpoint): Promise<void> {
  const deadline = performance.now() + START_MS;
  for (;;) {
    try {
      return void (await endpoint.data('{ __typename }'));
    } catch (error) {
      if (!child.isRunning) throw new Error(child.obituary);
      if (performance.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

export async function startMesh(
  name: string,
  flags: string[],
  appliance: Appliance,
): Promise<Contender> {
  const port = String(await freePort());
  const args = ['supergraph', 'supergraph.graphql', '-c', 'gateway.config.mjs', ...flags];
  const child = new Child(name, [CLI, ...args, '--host', HOST, '--port', port, '--fork', '1'], {
    cwd: MESH_DIR,
    env: { ...applianceEnv(appliance), ASM_MAX_CONCURRENCY: String(CALLS_IN_FLIGHT) },
  });
  child.stdout.resume();
  const endpoint = new Endpoint(`http://${HOST}:${port}`);
  await untilItAnswers(child, endpoint);
  const queries = meshQueries(appliance.deviceId);
  return {
    name,
    child,
    async answer(workload) {
      const { query, toAnswer } = queries[workload];
      const [value] = Object.values(await endpoint.data<object>(query));
      return toAnswer(value as never);
    },
    run: (workload, load) =>
      runLoad(() => endpoint.succeed('/graphql', queries[workload].query), load),
  };
}
