import { type DocumentNode, type ExecutionResult, getOperationAST } from 'graphql';
import type { Row } from '../../asm/wire/value.js';
import { schema } from '../../schema/index.js';
import type { Executor } from '../executor/executor.js';
import type { RequestState } from '../request/state.js';
import { OperationContext } from './context.js';

/** Evens chunks out into batches, so that links are fetched in as few calls as may be. */
async function* inBatches(
  chunks: AsyncIterable<Row[]>,
  size: number,
  onChunk: () => void,
): AsyncGenerator<Row[]> {
  let pending: Row[] = [];
  for await (const chunk of chunks) {
    onChunk();
    pending = pending.concat(chunk);
    while (pending.length >= size) yield pending.splice(0, size);
  }
  if (pending.length > 0) yield pending;
}

/**
 * Reads a query's root list once, and runs the query on each batch of its rows, with budgets of its
 * own. After the last row, batches are empty.
 */
export async function* runInBatches(
  { document, variables }: { document: DocumentNode; variables: Row },
  request: RequestState,
  executor: Executor,
): AsyncGenerator<ExecutionResult & { batch: Row[] }> {
  const operation = getOperationAST(document);
  if (operation) request.trace.operation(operation);
  const renew = () => {
    request.renewBudgets();
    request.lifetime.startDeadline();
  };
  let batches: AsyncGenerator<Row[]> | undefined;
  let batch: Row[] = [];
  const context = new OperationContext(request);
  context.stream.feed = async (listing, size) => {
    batches ??= inBatches(listing.stream(), size, renew);
    batch = (await batches.next()).value ?? [];
    return batch;
  };
  try {
    for (;;) {
      renew();
      request.discardReads({ keepsLists: true });
      const result = await executor.execute({
        schema,
        document,
        variableValues: variables,
        contextValue: context,
      });
      request.lifetime.stopDeadline();
      // The head of the answer, which tells its age, goes out with the first batch.
      request.freshness.settle();
      yield { ...result, batch };
    }
  } finally {
    await batches?.return(undefined);
  }
}
