import type { ExecutionResult } from 'graphql';
import { answerOf } from '../../engine/answers/answers.js';
import { encodedDataOf, withoutData } from '../../engine/answers/encoded-data.js';
import type { RequestState } from '../../engine/request/state.js';
import type { Framing } from './framings.js';

/** The JSON of each result in a stream, between `before` and `after`. */
export async function* encodeEvents(
  results: AsyncIterable<ExecutionResult> | Iterable<ExecutionResult>,
  state: RequestState,
  framing: Pick<Framing, 'before' | 'after' | 'withCursor'>,
): AsyncGenerator<Buffer[]> {
  let previous: string | undefined;

  async function encode(result: ExecutionResult): Promise<Buffer[] | undefined> {
    const rest = answerOf(withoutData(result), state);
    const { cursor } = rest.extensions;
    const { before, withCursor } = framing;
    const after =
      (typeof cursor === 'string' && withCursor ? withCursor(cursor) : '') + framing.after;
    const tail = JSON.stringify(rest);
    const data = await encodedDataOf(result);
    if (!data) return [Buffer.from(before + tail + after)];
    // An event equal to the last is dropped. Lists are exempt: they hold changes, which can repeat.
    if (state.isSubscription && !Object.values(result.data ?? {}).some(Array.isArray)) {
      const digest = `${rest.errors?.length ?? 0} ${data.digest}`;
      if (digest === previous) return undefined;
      previous = digest;
    }
    return [
      Buffer.from(`${before}{"data":`),
      ...data.chunks,
      Buffer.from(`,${tail.slice(1)}${after}`),
    ];
  }

  for await (const result of results) {
    const chunks = await encode(result);
    // Every generator on the way holds on to its last value, for as long as a subscription is idle.
    if (state.isSubscription) for (const key in result.data) result.data[key] = null;
    if (chunks) yield chunks;
  }
}
