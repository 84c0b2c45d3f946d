import { z } from 'zod';
import { untilAborted } from '../../base/abort.js';
import { badInput } from '../../base/errors.js';
import { admit } from '../../engine/access/admission.js';
import { notAuthenticated } from '../../engine/access/callers.js';
import type { Executor } from '../../engine/executor.js';
import { FORMATS } from '../../export/formats.js';
import { planExport } from '../../export/plan.js';
import { runExport } from '../../export/run.js';
import { allowMethods, type Exchange, type Route, readBody, sendChunk } from '../http.js';
import { HttpError } from '../http-errors.js';

const parameters = z.looseObject({
  query: z.string().optional(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
  format: z.enum(['csv', 'ndjson']),
});

async function readParameters(exchange: Exchange) {
  const { url = '', headers } = exchange.request;
  const text = await readBody(exchange);
  const format =
    new URL(url, 'http://gateway').searchParams.get('format') ??
    (/ndjson/.test(headers.accept ?? '') ? 'ndjson' : 'csv');
  let body: object;
  try {
    body = /json/i.test(headers['content-type'] ?? '') ? JSON.parse(text) : { query: text };
  } catch {
    throw badInput('The body is not JSON.');
  }
  const { data, error } = parameters.safeParse({ format, ...body });
  if (data) return data;
  throw badInput(`\`${error.issues[0]?.path.join('.')}\` is wrong: ${error.issues[0]?.message}.`);
}

export function exportRoute(executor: Executor): Route {
  return async (exchange) => {
    const { request, response, visit } = exchange;
    const { settings, persisted } = visit.runtime;
    allowMethods(request, 'POST');
    await admit(visit, request.headers.authorization);
    if (!visit.caller.account) throw notAuthenticated();
    if (request.httpVersion === '1.0') {
      throw new HttpError(
        505,
        'An export needs HTTP/1.1, in which a stream that broke can be told from a whole one.',
      );
    }
    const given = await readParameters(exchange);
    const query = persisted ? persisted.textFor(given) : given.query;
    if (query === undefined) throw badInput('The body needs a `query`.');
    const plan = planExport({ ...given, query }, settings);
    const format = FORMATS[given.format];
    visit.openStream('export');
    for await (const { text } of runExport(plan, format, visit, executor)) {
      // The head waits for the first batch, so that an early failure still gets its own status.
      if (!response.headersSent)
        response.writeHead(200, { 'content-type': format.mediaType, 'x-accel-buffering': 'no' });
      // A client that stops reading must not hold its place for ever.
      visit.startDeadline();
      await untilAborted(sendChunk(response, text), visit.signal);
    }
    response.end();
  };
}
