import { untilAborted } from '../../base/abort.js';
import { admit } from '../../engine/access/admission.js';
import { notAuthenticated } from '../../engine/access/callers.js';
import type { Executor } from '../../engine/executor.js';
import { openStream } from '../../engine/streams.js';
import { prepareExport } from '../../export/request.js';
import { runExport } from '../../export/run.js';
import { allowMethods, type Route, readBody, sendChunk } from '../http.js';
import { HttpError } from '../http-errors.js';

export function exportRoute(executor: Executor): Route {
  return async (exchange) => {
    const { request, response, visit } = exchange;
    allowMethods(request, 'GET', 'HEAD', 'POST');
    await admit(visit, request.headers.authorization);
    if (!visit.caller.account) throw notAuthenticated();
    if (request.httpVersion === '1.0') {
      throw new HttpError(
        505,
        'An export needs HTTP/1.1, in which a stream that broke can be told from a whole one.',
      );
    }
    const { plan, format, headers } = prepareExport(
      {
        search: new URL(request.url ?? '', 'http://gateway').searchParams,
        accept: request.headers.accept,
        body:
          request.method === 'POST'
            ? { type: request.headers['content-type'], text: await readBody(exchange) }
            : undefined,
      },
      visit.runtime,
    );
    if (request.method === 'HEAD') return void response.writeHead(200, headers).end();
    openStream(visit);
    for await (const { text } of runExport(plan, format, visit, executor)) {
      // The head waits for the first batch, so that an early failure still gets its own status.
      if (!response.headersSent) response.writeHead(200, headers);
      // A client that stops reading must not hold its place for ever.
      visit.lifetime.startDeadline();
      await untilAborted(sendChunk(response, text), visit.signal);
    }
    response.end();
  };
}
