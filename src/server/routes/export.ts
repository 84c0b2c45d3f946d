import { notAuthenticated } from '../../engine/access/callers.js';
import { extensionsOf } from '../../engine/answers/errors.js';
import { openStream, sliceToOpen } from '../../engine/request/streams.js';
import { prepareExport } from '../../export/request.js';
import { type ExportChunk, runExport } from '../../export/run.js';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../http-errors.js';
import { exportTypeFor } from '../responses/accept.js';
import { bodyFrom } from '../responses/stream.js';

const bytesOf = ({ text }: ExportChunk) => [typeof text === 'string' ? Buffer.from(text) : text];

/** It is never compressed: programs read its raw stream while their client says that it takes gzip. */
export async function exportRoute({ request, arrival, state }: Exchange): Promise<Response> {
  if (!state.caller.account) throw notAuthenticated();
  if (arrival.httpVersion === '1.0') {
    throw new HttpError(
      505,
      'An export needs HTTP/1.1, in which a stream that broke can be told from a whole one.',
    );
  }
  const body =
    request.method === 'POST'
      ? { type: request.headers.get('content-type'), text: await request.text() }
      : undefined;
  await sliceToOpen(state);
  const { plan, format, headers, scope } = prepareExport(
    { search: new URL(request.url).searchParams, accept: exportTypeFor(request), body },
    state.runtime,
  );
  await state.enter(scope);
  const { at } = extensionsOf(state).asm;
  if (at) Object.assign(headers, { 'x-asm-at': at });
  if (request.method === 'HEAD') return new Response(null, { headers });
  openStream(state);
  const chunks = runExport(plan, format, state);
  state.lifetime.onEnd(() => void chunks.return(undefined).catch(() => undefined));
  // The head waits for the first piece, so that a failure before it still gets its own status.
  let step = await chunks.next();
  async function* parcels() {
    for (; !step.done; step = await chunks.next()) yield bytesOf(step.value);
  }
  const { asOf } = extensionsOf(state).asm;
  return new Response(bodyFrom(parcels(), state), {
    headers: { ...headers, ...(asOf && { 'x-asm-as-of': asOf }) },
  });
}
