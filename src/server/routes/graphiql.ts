import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { constants } from 'node:zlib';
import { bytesIn } from '../../engine/answers/json-chunks.js';
import type { Runtime } from '../../engine/runtime.js';
import type { Exchange } from '../exchange.js';
import { acceptsGzip, gzip, VARIES_BY_ENCODING } from '../responses/compress.js';
import { isKnownTo, weakTag } from '../responses/validators.js';

const PLAIN_QUERY = '{\n  devices {\n    nodes {\n      name\n      health\n    }\n  }\n}\n';

/**
 * GraphiQL leaves an offset on its draggable tabs, and applies it to the one that has the focus.
 * A tab would jump from under the pointer as it is pressed, and the click would be lost.
 */
const STILL_TABS = '<style>.graphiql-tab { transform: none !important; }</style>';

/** The example queries, which need no variables and change nothing. A bundle has no such files. */
async function examples(kind: string): Promise<string[]> {
  try {
    const folder = new URL(`../../../schema/operations/${kind}/`, import.meta.url);
    const files = (await readdir(folder)).sort();
    return await Promise.all(files.map((file) => readFile(new URL(file, folder), 'utf8')));
  } catch {
    return [];
  }
}

/** This build needs no internet. It is 9 MB, so it is loaded when first asked for. */
async function buildPage({ isDemo, history, estates }: Runtime) {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const queries = [
    ...(await examples('queries')),
    ...(estates.length > 1 ? await examples('appliances') : []),
    ...(history ? await examples('history') : []),
  ];
  if (queries.length === 0) queries.push(PLAIN_QUERY);
  const html = Buffer.from(
    renderGraphiQL({
      title: isDemo ? 'asm-gateway demo (simulated data)' : 'asm-gateway',
      defaultQuery: queries[0],
      defaultTabs: queries.map((query) => ({ query })),
      subscriptionsProtocol: 'SSE',
      // Tokens stay out of the browser's storage.
      shouldPersistHeaders: false,
    }).replace('</head>', `${STILL_TABS}</head>`),
  );
  return {
    plain: [html],
    compressed: await gzip([html], { level: constants.Z_DEFAULT_COMPRESSION }),
    tag: weakTag(createHash('sha1').update(html).digest('base64url')),
  };
}

export function graphiqlRoute(runtime: Runtime) {
  let page: ReturnType<typeof buildPage> | undefined;
  return async ({ request }: Exchange): Promise<Response> => {
    page ??= buildPage(runtime);
    const { plain, compressed, tag } = await page;
    const caching = { ...VARIES_BY_ENCODING, etag: tag, 'cache-control': 'no-cache' };
    if (isKnownTo(request, tag)) return new Response(null, { status: 304, headers: caching });
    const chunks = acceptsGzip(request) ? compressed : plain;
    // All readers share these bytes, which a Response made from them would copy.
    const body = new ReadableStream({
      start(controller) {
        for (const chunk of chunks) controller.enqueue(chunk);
        controller.close();
      },
    });
    const headers = {
      ...caching,
      ...(chunks === compressed && { 'content-encoding': 'gzip' }),
      'content-type': 'text/html; charset=utf-8',
      'content-length': String(bytesIn(chunks)),
    };
    return new Response(body, { headers });
  };
}

/** The address is relative, so that it holds under any prefix that a proxy or a host has taken off. */
export function toGraphiQL({ arrival }: Exchange): Response {
  const [path = ''] = (arrival.originalTarget ?? arrival.target).split('?', 1);
  const folder = path.slice(path.lastIndexOf('/') + 1);
  const location = folder ? `./${folder}/graphql` : 'graphql';
  return new Response(null, { status: 302, headers: { location } });
}
