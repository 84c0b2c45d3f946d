import type { GraphQLParams } from 'graphql-yoga';
import { isRow } from '../../asm/wire/value.js';
import { Batch } from '../../engine/operation/batch-order.js';
import type { Settings } from '../../settings/definitions.js';
import { overLimit } from '../../settings/read.js';
import { HttpError } from '../http-errors.js';
import { acceptedBy, batchTypeFor } from '../responses/accept.js';
import type { GatewayPlugin, ServerContext } from './types.js';

/** The parser's own message can quote the text. */
function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new HttpError(400, `${what} is not JSON.`);
  }
}

function paramsInUrl(url: string): object {
  const { searchParams } = new URL(url);
  const text = (name: string) => searchParams.get(name) || undefined;
  const json = (name: string) => {
    const given = text(name);
    return given && parseJson(given, `The parameter \`${name}\``);
  };
  return {
    query: text('query'),
    documentId: text('documentId'),
    operationName: text('operationName'),
    variables: json('variables'),
    extensions: json('extensions'),
  };
}

function checkBatch(batch: unknown[], context: ServerContext, settings: Settings): void {
  if (batch.length === 0) throw new HttpError(400, 'The batch is empty.');
  if (!batch.every(isRow)) throw new HttpError(400, 'Each item of a batch must be a JSON object.');
  if (batch.length > settings.maxBatchSize)
    throw overLimit(settings, 'maxBatchSize', `The batch has ${batch.length} operations`);
  context.accepted = { single: batchTypeFor(context.exchange.request) };
  context.carries = { parts: false, events: false };
  context.batch = new Batch(batch);
}

/** Whatever is wrong with a request's form shows here, before any operation runs. */
export function useParams(settings: Settings): GatewayPlugin {
  async function read(request: Request, context: ServerContext): Promise<unknown> {
    if (request.method === 'GET') return paramsInUrl(request.url);
    const text = await request.text();
    if (!/^[^;]*json/i.test(request.headers.get('content-type') ?? '')) return { query: text };
    const body = parseJson(text, 'The body');
    if (Array.isArray(body)) checkBatch(body, context, settings);
    else if (!isRow(body)) throw new HttpError(400, 'The body must be a JSON object.');
    return body;
  }

  return {
    onRequestParse({ request, serverContext, setRequestParser }) {
      const accepted = acceptedBy(request);
      serverContext.accepted = accepted;
      serverContext.carries = { parts: !!accepted.parts, events: !!accepted.events };
      setRequestParser((given) => read(given, serverContext) as Promise<GraphQLParams>);
    },
    onParams({ params, setParams }) {
      // Clients send this for an operation that has no name.
      if (params.operationName === '') setParams({ ...params, operationName: undefined });
    },
  };
}
