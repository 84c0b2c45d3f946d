import { expect, test } from 'vitest';
import { start, WRITE_TOKEN } from '../support/gateway.js';
import { bearer } from '../support/http.js';

const JSON_TYPE = 'application/json';
const STRICT = 'application/graphql-response+json';
const SSE = 'text/event-stream';
const MIXED = 'multipart/mixed';
const PARTS = `${MIXED}; boundary="-"`;
const APOLLO_PARTS = `${PARTS}; deferSpec=20220824`;
const APOLLO_EVENTS = `${MIXED}; boundary="graphql"; subscriptionSpec=1.0`;

const SINGLE = { query: '{ __typename }' };
const DEFERRED = { query: '{ __typename ... @defer { devices { totalCount } } }' };
const EVENTS = { query: 'subscription { deviceHealthChanged { refId } }' };

async function typeOf(response) {
  await response.body.cancel();
  return response.ok
    ? response.headers.get('content-type').replace('; charset=utf-8', '')
    : response.status;
}

test('Accept chooses the form of a single answer, of parts, of events and of a batch', {
  tags: 'heavy',
}, async () => {
  const { post } = await start();
  for (const [accept, ...expected] of [
    ['*/*', JSON_TYPE, JSON_TYPE, SSE, JSON_TYPE],
    [`*/*, ${STRICT}`, JSON_TYPE, JSON_TYPE, SSE, JSON_TYPE],
    [`${STRICT}, ${JSON_TYPE}`, STRICT, STRICT, 406, STRICT],
    [`${SSE}, ${MIXED}, ${JSON_TYPE}`, JSON_TYPE, PARTS, SSE, JSON_TYPE],
    [`${MIXED}, ${SSE}`, PARTS, PARTS, SSE, 406],
    [`${MIXED};incrementalSpec=v0.2, ${JSON_TYPE}`, JSON_TYPE, JSON_TYPE, PARTS, JSON_TYPE],
    [
      `${MIXED};deferSpec=20220824,${STRICT},${JSON_TYPE};q=0.9`,
      STRICT,
      APOLLO_PARTS,
      PARTS,
      STRICT,
    ],
    [`${MIXED};subscriptionSpec="1.0",${JSON_TYPE}`, JSON_TYPE, PARTS, APOLLO_EVENTS, JSON_TYPE],
    [`${JSON_TYPE};q=0.5, ${STRICT};charset=utf-8`, STRICT, STRICT, 406, STRICT],
    [`${JSON_TYPE}; Q=0, */*`, STRICT, STRICT, SSE, STRICT],
    [`${JSON_TYPE};q=0`, 406, 406, 406, 406],
    [`${JSON_TYPE};q=high`, JSON_TYPE, JSON_TYPE, 406, JSON_TYPE],
    [`${SSE};q=0, ${MIXED};q=0.0, */*`, JSON_TYPE, JSON_TYPE, 406, JSON_TYPE],
    [`${JSON_TYPE};q=0.1, ${MIXED};q=0.5, ${SSE}`, SSE, SSE, SSE, JSON_TYPE],
    [`${MIXED};subscriptionSpec=1.0;q=0, ${SSE}`, SSE, SSE, SSE, 406],
    ['text/html, *; q=.2, */*; q=.2', JSON_TYPE, JSON_TYPE, SSE, JSON_TYPE],
  ]) {
    const types = [];
    for (const body of [SINGLE, DEFERRED, EVENTS, [SINGLE]])
      types.push(await typeOf(await post('/graphql', body, { headers: { accept } })));
    expect(types, accept).toEqual(expected);
  }
});

test("Apollo's parts have a bare content type", async () => {
  const { post } = await start();
  const headers = { accept: `${MIXED};deferSpec=20220824` };
  const text = await (await post('/graphql', DEFERRED, { headers })).text();
  expect(new Set(text.match(/^Content-Type.*/gm))).toEqual(new Set([`Content-Type: ${JSON_TYPE}`]));
});

test('weights choose between the page and an answer, and among the formats of an export', {
  tags: 'heavy',
}, async () => {
  const { url } = await start();
  const query = encodeURIComponent('{ devices { nodes { refId } } }');
  for (const [path, accept, expected] of [
    ['graphql', `${JSON_TYPE}, text/html`, 'html'],
    ['graphql', 'text/html,application/xml;q=0.9,*/*;q=0.8', 'html'],
    ['graphql', `${JSON_TYPE}, text/html;q=0.1`, 'json'],
    ['graphql', 'text/html;q=0, */*', 'json'],
    ['export', 'text/csv, application/x-ndjson', 'ndjson'],
    ['export', 'text/csv, application/x-ndjson;q=0.5', 'csv'],
    ['export', 'application/x-ndjson;q=0.5, application/x-parquet', 'parquet'],
    ['export', 'application/x-ndjson;q=0', 'csv'],
    ['export', 'text/html, */*;q=0.8', 'csv'],
    ['export', 'text/csv;q=0, */*', 'ndjson'],
  ]) {
    const headers = { ...bearer(WRITE_TOKEN), accept };
    const response = await fetch(`${url}/${path}?query=${query}`, { headers });
    expect(await typeOf(response), accept).toContain(expected);
  }
});

test('weights choose the encoding', async () => {
  const { query } = await start();
  const large = `{ devices(first: 50) { nodes { ${'x'.repeat(1000)}: name } } }`;
  for (const [given, expected] of [
    ['identity, GZIP', 'gzip'],
    ['*', null],
    ['br, gzip;q=0.5', 'gzip'],
    ['identity, gzip, br;q=0.5', 'gzip'],
    ['gzip;q=0.5, identity', null],
    ['gzip; q=0.000, *', null],
    ['identity;q=0, *', 'gzip'],
  ]) {
    const { headers } = await query(large, {}, { headers: { 'accept-encoding': given } });
    expect(headers.get('content-encoding'), given).toBe(expected);
  }
});
