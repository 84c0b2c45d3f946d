import { randomBytes } from 'node:crypto';
import { createInterface } from 'node:readline';
import { inTurn, runLoad } from '../measure/load.js';
import type { Options } from '../options.js';
import type { Child } from '../processes/child.js';
import { clientAccount } from '../simulator/accounts.js';
import type { Appliance } from '../simulator/start.js';
import type { Question } from '../workloads.js';
import type { Contender } from './contender.js';
import { Endpoint } from './endpoint.js';
import { runCommand } from './gateway-command.js';
import { answerIn, gatewayQueries, pathOf } from './gateway-queries.js';

export const GATEWAY = 'Gateway';

/** Each token is a caller with a rate limit of its own, so the limit can stay as shipped. */
const TOKENS = Array.from({ length: 32 }, () => randomBytes(16).toString('hex'));

export interface Gateway extends Contender {
  endpoint: Endpoint;
  queries: Record<Question, string>;
  nextToken(): string;
}

export function ownLogin(client: number): string {
  const { username, password } = clientAccount(client);
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
}

async function originOf(child: Child): Promise<string> {
  for await (const line of createInterface({ input: child.stdout })) {
    const origin = /Listening on (http:\/\/[^/]+)/.exec(line)?.[1];
    if (origin) return origin;
  }
  await child.stop();
  throw new Error(child.obituary);
}

export async function startGateway(
  appliance: Appliance,
  options: Options,
  env: Record<string, string> = {},
  name = GATEWAY,
): Promise<Gateway> {
  const child = runCommand(['serve', '--port', '0'], appliance, options, {
    ...env,
    GATEWAY_READ_TOKENS: TOKENS.concat(env.GATEWAY_READ_TOKENS ?? []).join(','),
  });
  const endpoint = new Endpoint(await originOf(child));
  // The log is written as shipped, and thrown away here.
  child.stdout.resume();
  const queries = gatewayQueries(appliance);
  let turn = 0;
  const nextToken = () => `Bearer ${TOKENS[turn++ % TOKENS.length]}`;
  const ask = (question: Question, authorization: string) =>
    endpoint.succeed(pathOf(question), queries[question], authorization);
  // Logs the service account in, so that no count of calls includes that.
  await ask('one', nextToken());
  return {
    name,
    child,
    endpoint,
    queries,
    nextToken,
    answer: async (question) => answerIn(question, await ask(question, nextToken())),
    run(questions, load) {
      const caller = (client: number) => (load.clients > 1 ? ownLogin(client) : nextToken());
      return runLoad((client) => inTurn(questions, (each) => ask(each, caller(client))), load);
    },
  };
}
