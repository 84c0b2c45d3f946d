import { randomBytes } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Gateway } from '../contenders/gateway.js';
import { answerIn } from '../contenders/gateway-queries.js';
import { startMirror, warmMirror } from '../contenders/mirror.js';
import { assertSame } from '../measure/compare.js';
import { type Runner, race } from '../measure/field.js';
import { runLoad } from '../measure/load.js';
import { median } from '../measure/statistics.js';
import type { Options } from '../options.js';
import { type Line, labelled, printTable } from '../report/output.js';
import { throughputLine } from '../report/standings.js';
import { type Target, under } from '../report/targets.js';
import { CLIENTS } from '../simulator/accounts.js';
import type { Appliance } from '../simulator/start.js';
import { WORKLOADS } from '../workloads.js';
import type { Stage } from './stage.js';

/** As many as there are read tokens, so that both kinds of caller have the same rate limit. */
const SECRETS = Array.from({ length: 32 }, () => randomBytes(16).toString('hex'));
const CONFIG = {
  roles: { wallboard: { hide: ['USER', 'CREDENTIAL'] } },
  tokens: SECRETS.map((secret, index) => ({ name: `wall-${index}`, role: 'wallboard', secret })),
};

/** The difference is smaller than the machine's drift, so rounds are many and short. */
const SPLIT = 10;

async function startWithRole(appliance: Appliance, options: Options): Promise<Gateway> {
  const folder = await mkdtemp(join(tmpdir(), 'asm-gateway-bench-'));
  try {
    const path = join(folder, 'gateway.yaml');
    await writeFile(path, JSON.stringify(CONFIG), { mode: 0o600 });
    const env = { GATEWAY_CONFIG: path, GATEWAY_MIRROR_ANSWERS_MAX_BYTES: '0' };
    return await startMirror(appliance, options, env);
  } finally {
    await rm(folder, { recursive: true });
  }
}

export async function roles(options: Options, stage: Stage): Promise<Target[]> {
  const appliance = await stage.appliance();
  const gateway = await startWithRole(appliance, options);
  const { child, endpoint, queries } = gateway;
  await warmMirror(gateway, appliance, ['devices', 'chassisList', 'deployments']);
  let turn = 0;
  const callers = {
    'Read token': gateway.nextToken,
    'Role that hides two types': () => `Bearer ${SECRETS[turn++ % SECRETS.length]}`,
  };
  const lines: Line[] = [];
  const targets: Target[] = [];
  for (const workload of ['nested', 'devices', 'filter'] as const) {
    const ask = (token: () => string) => endpoint.succeed('/graphql', queries[workload], token());
    const expected = answerIn(workload, await ask(gateway.nextToken));
    const runners: Runner[] = [];
    for (const [name, token] of Object.entries(callers)) {
      assertSame(`${name}, ${workload}`, expected, answerIn(workload, await ask(token)));
      const run: Runner['run'] = (load) => runLoad(() => ask(token), load);
      await run({ clients: CLIENTS, durationMs: options.warmUpMs * 4 });
      runners.push({ name, child, run });
    }
    const load = { clients: CLIENTS, durationMs: (options.roundMs * 2.5) / SPLIT };
    const standings = await race(appliance, runners, load, { rounds: options.rounds * SPLIT });
    if (standings.some(({ sample }) => sample.calls > 0))
      throw new Error(`${WORKLOADS[workload]} was not answered from the mirror.`);
    lines.push(...labelled('Workload', WORKLOADS[workload], standings.map(throughputLine)));
    const [plain = [], limited = []] = standings.map(({ rounds }) => rounds);
    const ratios = limited.map(({ cpuMs }, round) => cpuMs / (plain[round]?.cpuMs ?? Number.NaN));
    const what = `${WORKLOADS[workload]}, from the mirror: CPU time with a role over that without`;
    targets.push(under(what, median(ratios), 1.05, '×'));
  }
  printTable(
    'What a role adds',
    `One gateway with a warm mirror and no kept answers, asked by ${CLIENTS} clients. The target is the median over pairs of neighbouring rounds.`,
    lines,
  );
  return targets;
}
