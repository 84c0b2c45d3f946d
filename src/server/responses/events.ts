import { createHash } from 'node:crypto';
import type { ExecutionResult } from 'graphql';
import { answerOf } from '../../engine/answers/answers.js';
import type { RequestState } from '../../engine/request/state.js';
import { jsonChunks } from './json-chunks.js';

function digestOf(chunks: Buffer[], errors = 0): string {
  const hash = createHash('sha1').update(`${errors} `);
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest('base64');
}

/** The JSON of each result in a stream, between `before` and `after`. */
export async function* encodeEvents(
  results: AsyncIterable<ExecutionResult> | Iterable<ExecutionResult>,
  state: RequestState,
  { before, after }: { before: string; after: string },
): AsyncGenerator<Buffer[]> {
  let previous: string | undefined;

  async function encode(result: ExecutionResult): Promise<Buffer[] | undefined> {
    const { data, ...rest } = answerOf(result, state);
    const tail = JSON.stringify(rest);
    if (data === undefined) return [Buffer.from(before + tail + after)];
    const chunks = await jsonChunks(data);
    // An event equal to the last is dropped. Lists are exempt: they hold changes, which can repeat.
    if (state.isSubscription && !Object.values(data ?? {}).some(Array.isArray)) {
      const digest = digestOf(chunks, rest.errors?.length);
      if (digest === previous) return undefined;
      previous = digest;
    }
    return [Buffer.from(`${before}{"data":`), ...chunks, Buffer.from(`,${tail.slice(1)}${after}`)];
  }

  for await (const result of results) {
    const chunks = await encode(result);
    // Every generator on the way holds on to its last value, for as long as a subscription is idle.
    if (state.isSubscription) for (const key in result.data) result.data[key] = null;
    if (chunks) yield chunks;
  }
}
