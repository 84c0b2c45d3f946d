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

export async function startMesh(
  name: string,
  flags: string[],
  appliance: Appliance,
): Promise<Contender> {
  const args = ['supergraph', 'supergraph.graphql', '-c', 'gateway.config.mjs', ...flags];
  const child = new Child(name, [CLI, ...args, '--host', HOST, '--port', '0', '--fork', '1'], {
    cwd: MESH_DIR,
    env: { ...applianceEnv(appliance), ASM_MAX_CONCURRENCY: String(CALLS_IN_FLIGHT) },
  });
  child.stdout.resume();
  const endpoint = new Endpoint(`http://${HOST}:${await child.probe.port()}`);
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
