import { inTurn, runLoad } from '../measure/load.js';
import type { Options } from '../options.js';
import { Child } from '../processes/child.js';
import type { Appliance } from '../simulator/start.js';
import type { Question } from '../workloads.js';
import type { Contender } from './contender.js';
import { Endpoint } from './endpoint.js';
import { applianceEnv } from './gateway-command.js';
import { MESH_DIR, prepareMesh } from './mesh-install.js';
import { meshQueries } from './mesh-queries.js';
import { CALLS_IN_FLIGHT } from './rest/client.js';

/** Whether jit helps depends on the query, so both run. */
export const MESH_VARIANTS = { Mesh: [], 'Mesh, jit': ['--jit'] };

const CLI = 'node_modules/@graphql-hive/gateway/dist/bin.js';
const HOST = '127.0.0.1';

async function startMesh(
  name: string,
  flags: string[],
  appliance: Appliance,
  env: Record<string, string>,
): Promise<Contender & { endpoint: Endpoint }> {
  const args = ['supergraph', 'supergraph.graphql', '-c', 'gateway.config.mjs', ...flags];
  const child = new Child(name, [CLI, ...args, '--host', HOST, '--port', '0', '--fork', '1'], {
    cwd: MESH_DIR,
    env: { ...applianceEnv(appliance), ASM_MAX_CONCURRENCY: String(CALLS_IN_FLIGHT), ...env },
  });
  child.stdout.resume();
  const endpoint = new Endpoint(`http://${HOST}:${await child.probe.port()}`);
  const queries = meshQueries(appliance);
  const ask = (question: Question) => endpoint.succeed('/graphql', queries[question].query);
  return {
    name,
    child,
    endpoint,
    async answer(question) {
      const { query, toAnswer } = queries[question];
      const [value] = Object.values(await endpoint.data<object>(query));
      return toAnswer(value as never);
    },
    run: (questions, load) => runLoad(() => inTurn(questions, ask), load),
  };
}

/** Both variants, or none under `--no-mesh`. */
export async function startMeshes(appliance: Appliance, options: Options, { cache = false } = {}) {
  if (!options.mesh) return [];
  await prepareMesh();
  return Promise.all(
    Object.entries(MESH_VARIANTS).map(([name, flags]) =>
      startMesh(name, flags, appliance, cache ? { RESPONSE_CACHE: 'on' } : {}),
    ),
  );
}
