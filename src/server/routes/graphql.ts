import type { IncomingMessage } from 'node:http';
import type { DocumentNode } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { admit } from '../../engine/access/admission.js';
import type { Runtime } from '../../engine/runtime.js';
import { schema } from '../../schema/index.js';
import { graphiqlOptions, renderGraphiQL } from '../graphiql.js';
import { allowMethods, type Route, readBody, sendChunk } from '../http.js';
import { HttpError } from '../http-errors.js';
import type { ServerContext } from '../plugins/types.js';
import { useAnswers } from '../plugins/use-answers.js';
import { useExecutor } from '../plugins/use-executor.js';
import { useGuards } from '../plugins/use-guards.js';

/** Yoga's own caches count documents, however large they are. */
const boundedCache = <Value extends object>() =>
  new LRUCache<string, Value>({
    max: 500,
    maxSize: 2 << 20,
    sizeCalculation: (_, text) => text.length + 1,
  });

const ANSWER_TYPES =
  /\*\/\*|application\/(\*|json|graphql-response\+json)|text\/event-stream|multipart\/mixed/;

/** Yoga would find out only after a write that it cannot answer. */
function acceptOf({ method, headers }: IncomingMessage): string {
  const accept = (headers.accept || '*/*').toLowerCase().replace(/;\s*charset=[^,;]*/g, '');
  if (ANSWER_TYPES.test(accept) || (method === 'GET' && accept.includes('text/html')))
    return accept;
  throw new HttpError(406, 'Accept application/json or application/graphql-response+json.');
}

export function graphqlRoute(runtime: Runtime): Route {
  const yoga = createYoga<ServerContext>({
    schema,
    plugins: [useGuards(runtime), useExecutor(), useAnswers()],
    graphiql: graphiqlOptions(runtime.isDemo),
    renderGraphiQL,
    parserAndValidationCache: {
      documentCache: boundedCache<DocumentNode>(),
      errorCache: boundedCache<Error>(),
    },
    // These are done in front of Yoga, or in useAnswers, so that they hold for /export too.
    cors: false,
    maskedErrors: false,
    maxRequestBodySize: false,
    logging: false,
    multipart: false,
    landingPage: false,
    disposeOnProcessTerminate: false,
  });

  return async (exchange) => {
    const { request, response, visit } = exchange;
    allowMethods(request, 'GET', 'POST');
    await admit(visit, request.headers.authorization);
    const accept = acceptOf(request);
    const contentType = request.headers['content-type'] ?? '';
    const body = request.method === 'POST' ? await readBody(exchange) : undefined;
    const init = { method: request.method, headers: { accept, 'content-type': contentType }, body };
    const answer = await yoga.fetch(`http://gateway${request.url}`, init, { visit });

    if (answer.status === 406)
      throw new HttpError(406, 'A subscription needs `Accept: text/event-stream`.');
    response.writeHead(answer.status, Object.fromEntries(answer.headers));
    if (answer.body && !answer.headers.has('content-length')) {
      for await (const chunk of answer.body) await sendChunk(response, chunk);
      response.end();
    } else {
      response.end(await answer.bytes());
    }
  };
}
