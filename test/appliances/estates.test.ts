import { expect, test } from 'vitest';
import { startSeveral } from '../support/appliances.js';
import { logins, reads } from '../support/gateway.js';

const NETWORKS = '{ networks { totalCount } }';
const on = (gateway, key, query = NETWORKS) =>
  gateway.post(`/graphql?appliance=${key}`, { query }).then((response) => response.json());

test('each appliance has its own product and login', async () => {
  const gateway = await startSeveral({ east: {}, west: { product: 'powerflex' } });
  const { east, west } = gateway.asms;
  expect((await on(gateway, 'east')).data.networks.totalCount).toBe(east.estate.networks.length);
  expect(reads(west)).toEqual([]);
  expect((await on(gateway, 'west')).data.networks.totalCount).toBe(west.estate.networks.length);
  expect([logins(east).length, logins(west).length]).toEqual([1, 1]);
});
