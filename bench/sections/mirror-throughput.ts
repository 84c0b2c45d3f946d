import type { Contender } from '../contenders/contender.js';
import * as gatewayQueries from '../contenders/gateway-queries.js';
import { startMeshes } from '../contenders/mesh.js';
import * as meshQueries from '../contenders/mesh-queries.js';
import { MIRROR, startMirror, warmMirror } from '../contenders/mirror.js';
import { nested } from '../contenders/rest/floor.js';
import { assertSame } from '../measure/compare.js';
import { type Runner, race } from '../measure/field.js';
import { readDirectly } from '../measure/known.js';
import { runLoad } from '../measure/load.js';
import type { Options } from '../options.js';
import { type Line, labelled, printTable } from '../report/output.js';
import { meshesIn, rateOf, throughputLine } from '../report/standings.js';
import { atLeast, type Target } from '../report/targets.js';
import { CLIENTS } from '../simulator/accounts.js';
import { type Appliance, ESTATE } from '../simulator/start.js';
import { FIRST_WINDOW, PAGE, type Window } from '../workloads.js';
import type { Stage } from './stage.js';

/** A contender that takes the nested query's window in variables. */
interface Pager extends Pick<Contender, 'name' | 'child'> {
  ask(window: Window): Promise<Buffer>;
  answerIn(body: Buffer): unknown;
}

const SPREAD = 5;
const SIZES = 2 * SPREAD + 1;
const OFFSETS = ESTATE.deployments - PAGE.deployments - SPREAD + 1;

/** The two counts share no factor, so over 1,600 requests pass before a window comes again. */
const windowAt = (turn: number): Window => ({
  offset: turn % OFFSETS,
  first: PAGE.deployments - SPREAD + (turn % SIZES),
});

/** `goal` is the least that the mirror's throughput may be over Mesh's. */
const KINDS = {
  Differing: { windowOf: windowAt, goal: 25 },
  Identical: { windowOf: () => FIRST_WINDOW, goal: 1.5 },
};

async function mirrorPager(appliance: Appliance, options: Options): Promise<Pager> {
  const mirror = await startMirror(appliance, options);
  const { name, child, endpoint, nextToken } = mirror;
  await warmMirror(mirror, appliance, ['devices', 'chassisList', 'deployments']);
  const { deployments } = await endpoint.data<{ deployments: { edges: { cursor: string }[] } }>(
    `{ deployments(first: ${OFFSETS}) { edges { cursor } } }`,
    nextToken(),
  );
  const query = `query ($first: Int, $after: String) ${gatewayQueries.nestedQuery('first: $first, after: $after')}`;
  return {
    name,
    child,
    ask({ offset, first }) {
      const variables = { first, after: deployments.edges[offset - 1]?.cursor ?? null };
      return endpoint.succeed('/graphql', { query, variables }, nextToken());
    },
    answerIn: (body) => gatewayQueries.answerIn('nested', body),
  };
}

async function meshPagers(appliance: Appliance, options: Options): Promise<Pager[]> {
  const query = `query ($first: Int, $offset: Int) ${meshQueries.nestedQuery('limit: $first, offset: $offset')}`;
  return (await startMeshes(appliance, options, { cache: true })).map(
    ({ name, child, endpoint }) => ({
      name,
      child,
      ask: (variables) => endpoint.succeed('/graphql', { query, variables }),
      answerIn: (body) => meshQueries.nestedAnswer(JSON.parse(String(body)).data.deployments),
    }),
  );
}

export async function mirrorThroughput(options: Options, stage: Stage): Promise<Target[]> {
  const appliance = await stage.appliance();
  const starting = [mirrorPager(appliance, options), meshPagers(appliance, options)];
  const pagers = (await Promise.all(starting)).flat();
  const lines: Line[] = [];
  const targets: Target[] = [];
  for (const [kind, { windowOf, goal }] of Object.entries(KINDS)) {
    const checked = windowOf(OFFSETS - 1);
    const expected = await readDirectly(appliance, (_, asm) => nested(asm, checked));
    const runners: Runner[] = [];
    for (const { name, child, ask, answerIn } of pagers) {
      assertSame(`${name}, ${kind}`, expected, answerIn(await ask(checked)));
      let turn = OFFSETS;
      const run: Runner['run'] = (load) => runLoad(() => ask(windowOf(turn++)), load);
      await run({ clients: CLIENTS, durationMs: options.warmUpMs * 4 });
      runners.push({ name, child, run });
    }
    const load = { clients: CLIENTS, durationMs: options.roundMs * 2.5 };
    const standings = await race(appliance, runners, load, options);
    lines.push(...labelled('Requests', kind, standings.map(throughputLine)));
    const meshes = meshesIn(standings);
    if (kind === 'Identical' && meshes.some(({ calls }) => calls > 0))
      throw new Error("Mesh's cache does not work.");
    const best = Math.max(...meshes.map(({ perSecond }) => perSecond));
    const ratio = meshes.length > 0 ? rateOf(standings, MIRROR) / best : undefined;
    const what = `Nested, ${kind.toLowerCase()} requests: the warm mirror's throughput over the faster Mesh's`;
    targets.push(atLeast(what, ratio, goal, '×'));
  }
  printTable(
    "The warm mirror against Mesh's response cache",
    `The nested query from ${CLIENTS} clients, at 0 ms a call. Differing requests ask for ${PAGE.deployments - SPREAD} to ${PAGE.deployments + SPREAD} deployments from another place in the list each time, so a cache of responses cannot answer them.`,
    lines,
  );
  return targets;
}
