import { expect } from 'vitest';
import { start, WRITE_TOKEN } from '../support/gateway.js';
import { bearer, serve } from '../support/http.js';
import { RESTING } from '../support/mirror.js';
import { test } from './browser.js';

const NAMES = `{ devices(first: 120) { nodes { ${Array.from({ length: 8 }, (_, n) => `a${n}: id`)} name } } }`;

test('a page on another origin gets 304s, by the browser and by its own If-None-Match', async ({
  browser,
}) => {
  const origin = await serve((_, response) => response.end('A page'));
  const { asm, url, data, logs } = await start({}, { ...RESTING, corsOrigins: [origin] });
  await data('{ devices { counts(by: []) { count } } }');
  // The usual page has its requests intercepted, which turns the browser's cache off.
  const page = await browser.newPage();
  await page.goto(origin);
  async function ask(headers = {}, cache = 'default') {
    const seen = await page.evaluate(
      async ({ target, init }) => {
        const response = await fetch(target, init);
        const name = response.ok && (await response.json()).data.devices.nodes[0].name;
        return { status: response.status, etag: response.headers.get('etag'), name };
      },
      {
        target: `${url}/graphql?query=${encodeURIComponent(NAMES)}`,
        init: { headers: { ...bearer(WRITE_TOKEN), ...headers }, cache },
      },
    );
    const { status, asmCalls } = logs.findLast(({ method }) => method === 'GET');
    return { ...seen, sent: status, isLive: asmCalls > 0 };
  }

  const { etag, name } = await ask();
  expect(await ask()).toEqual({ status: 200, sent: 304, etag, name, isLive: false });
  const own = { 'if-none-match': etag };
  expect(await ask({ ...own, 'cache-control': 'max-age=900' })).toMatchObject({
    status: 304,
    isLive: false,
  });
  expect(await ask(own)).toMatchObject({ status: 304 });
  expect(await ask({ authorization: '' }, 'force-cache')).toMatchObject({ status: 401 });
  await ask();
  expect(await ask({}, 'no-cache')).toMatchObject({ status: 200, sent: 304, isLive: true });
  asm.estate.devices[0].displayName = 'renamed';
  expect(await ask({ 'cache-control': 'no-cache' })).toMatchObject({ name: 'renamed' });
  await page.close();
});
