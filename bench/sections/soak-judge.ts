import type { GraphqlResult } from '../contenders/endpoint.js';
import type { Gateway } from '../contenders/gateway.js';
import { asData, pathOf } from '../contenders/gateway-queries.js';
import { firstDifference } from '../measure/compare.js';
import type { Workload } from '../workloads.js';

export type Verdict =
  | { kind: 'whole' }
  /** `partial` has errors and is right everywhere else; `failed` has errors and no answer. */
  | { kind: 'partial' | 'failed'; code: string }
  | { kind: 'wrong'; why: string };

const wrong = (why: string): Verdict => ({ kind: 'wrong', why });

function judgeResult(expected: unknown, { data, errors = [] }: GraphqlResult): Verdict {
  const code = errors[0]?.extensions?.code ?? 'no code';
  if (!data) return errors.length > 0 ? { kind: 'failed', code } : wrong('no data and no error');
  const paths = errors.flatMap(({ path }) => (path ? [path] : []));
  const why = firstDifference(asData(expected), data, paths);
  if (why) return wrong(why);
  if (errors.length === 0) return { kind: 'whole' };
  return { kind: Object.values(data).some(Boolean) ? 'partial' : 'failed', code };
}

export async function askAndJudge(
  { endpoint, queries }: Gateway,
  workload: Workload,
  expected: unknown,
  authorization: string,
): Promise<Verdict> {
  const reply = await endpoint
    .post(pathOf(workload), queries[workload], authorization)
    .catch((error: Error) => error);
  if (reply instanceof Error) {
    // Breaking the stream is how an export reports a failure. A query has no such excuse.
    return workload === 'export'
      ? { kind: 'failed', code: 'broken export stream' }
      : wrong(`no reply: ${reply.message}`);
  }
  const body = String(reply.body);
  if (workload !== 'export' || reply.status !== 200) return judgeResult(expected, JSON.parse(body));
  return body === expected ? { kind: 'whole' } : wrong('an export that ended cleanly differs');
}
