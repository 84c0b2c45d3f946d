import { badInput } from '../../base/errors.js';
import { Exchange } from '../exchange.js';
import { SMALL_BYTES } from '../responses/json.js';
import type { GraphServer } from '../yoga.js';

export interface FetchOptions {
  /** The address of the connection's other end, which a Request does not hold. */
  address?: string | undefined;
}

async function readBody({ body }: Request, maxBytes: number): Promise<Buffer | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    const reader = body?.getReader();
    for (let step = await reader?.read(); step?.value; step = await reader?.read()) {
      size += step.value.length;
      if (size > maxBytes) return undefined;
      chunks.push(step.value);
    }
  } catch {
    throw badInput('The body was cut short, or had already been read.');
  }
  return Buffer.concat(chunks);
}

/** The same stream, which tells when it has ended in any way. */
function watched(body: ReadableStream<Uint8Array>, onEnd: () => void): ReadableStream<Uint8Array> {
  const reader = body.getReader();
  reader.closed.then(onEnd, onEnd);
  return new ReadableStream(
    {
      async pull(controller) {
        const { done, value } = await reader.read();
        if (done) controller.close();
        // A copy: other requests may share the chunk, and the host may change or transfer it.
        else controller.enqueue(new Uint8Array(value));
      },
      cancel: onEnd,
    },
    { highWaterMark: 0 },
  );
}

/** Answers with the platform's own Response, which some hosts insist on. */
export async function handleFetch(
  server: GraphServer,
  request: Request,
  options: FetchOptions | undefined,
): Promise<Response> {
  const { host, pathname, search } = new URL(request.url);
  const exchange = new Exchange(server.site, {
    method: request.method,
    target: pathname + search,
    headers: { host, ...Object.fromEntries(request.headers) },
    // Hosts pass things of their own in this place.
    peer: typeof options?.address === 'string' ? options.address : undefined,
    readBody: (maxBytes) => readBody(request, maxBytes),
  });
  exchange.state.lifetime.endWith(request.signal);
  const answer = await server.respond(exchange);
  const init = { status: answer.status, headers: exchange.headersFor(answer) };
  const finish = () => exchange.finish(answer.status);
  const isSmall = Number(answer.headers.get('content-length') ?? Infinity) <= SMALL_BYTES;
  if (!isSmall && answer.body) return new Response(watched(answer.body, finish), init);
  const bytes = isSmall ? await answer.bytes() : null;
  finish();
  return new Response(bytes?.length && request.method !== 'HEAD' ? bytes : null, init);
}
