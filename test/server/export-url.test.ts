import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { NO_TOKENS, start } from '../support/gateway.js';

const query =
  'query ($name: String) { servers(filter: { name: { contains: $name } }) { nodes { name disks { fqdd } } } }';
const get = ({ url }, parameters, init?) =>
  fetch(`${url}/export?${new URLSearchParams(parameters)}`, init);
const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());

test.each([
  [{ format: 'csv', bom: 'True' }, { bom: true }],
  [{ format: 'ndjson', bom: '0' }, {}],
  [{ format: 'parquet' }, {}],
])('a URL with %j gives what a POST gives', async (inUrl, inBody) => {
  const rig = await start({}, NO_TOKENS);
  const { format } = inUrl;
  const shared = { query, format, rows: 'disks', limit: 5 };
  const response = await get(rig, { ...shared, variables: '{"name":"rack"}', ...inUrl });
  expect([response.status, response.headers.get('content-disposition')]).toEqual([
    200,
    `attachment; filename="servers.${format}"`,
  ]);
  expect(await bytesOf(response)).toEqual(
    await bytesOf(await rig.post('/export', { ...shared, variables: { name: 'rack' }, ...inBody })),
  );
});

test('HEAD reads nothing and promises no length, and a range gets the whole', async () => {
  const rig = await start({}, NO_TOKENS);
  const { status, headers } = await get(rig, { query }, { method: 'HEAD' });
  expect([status, headers.get('content-length'), headers.get('accept-ranges')]).toEqual([
    200,
    null,
    'none',
  ]);
  expect(rig.asm.callCount).toBe(0);
  expect((await get(rig, { query: '{ nope }' }, { method: 'HEAD' })).status).toBe(400);
  const ranged = await get(rig, { query }, { headers: { range: 'bytes=0-1' } });
  expect([ranged.status, await ranged.text()]).toEqual([
    200,
    await (await get(rig, { query })).text(),
  ]);
});

test('a URL needs a token as a POST does, and can name a persisted operation', async () => {
  const persistedOperations = join(
    folderWith({ 'operations.json': JSON.stringify({ disks: query }) }),
    'operations.json',
  );
  expect((await get(await start(), { query })).status).toBe(401);
  const rig = await start({}, { ...NO_TOKENS, persistedOperations });
  expect(await (await get(rig, { documentId: 'disks' })).text()).toMatch(/^name,disks\.fqdd\n./);
  expect((await get(rig, { query: '{ devices { nodes { name } } }' })).status).toBe(403);
});

test('refuses a wrong URL with its reason', async () => {
  const rig = await start({}, NO_TOKENS);
  const withQuery = (rest) => `${new URLSearchParams({ query })}&${rest}`;
  for (const [search, reason] of [
    ['', /URL needs a `query`/],
    [withQuery('limt=5'), /no parameter `limt`/],
    [withQuery('limit=0'), /`limit`.*whole number/],
    [withQuery('limit=1e3'), /`limit`.*whole number/],
    [withQuery('limit=1&limit=2'), /`limit` is given twice/],
    [withQuery('bom=maybe'), /`bom`.*true or false/],
    [withQuery("variables={'name':1}"), /`variables` is not JSON/],
    [withQuery('variables=[]'), /`variables` is wrong/],
    [withQuery('format=pdf'), /`format`.*parquet/],
  ]) {
    const response = await get(rig, search);
    expect([response.status, (await response.json()).errors[0].message]).toEqual([
      400,
      expect.stringMatching(reason),
    ]);
  }
  expect(rig.asm.callCount).toBe(0);
});
