import { expect, test } from 'vitest';
import { refIds, start } from '../support/gateway.js';
import released from './released-cursors.json' with { type: 'json' };

test('goes on from the cursors that the last release issued, to the rows that it gave', async () => {
  const { data } = await start();
  for (const { query, after, next } of released) {
    const answer = await data(query, { after });
    expect([query, refIds((answer.deviceGroup ?? answer).devices.nodes)]).toEqual([query, next]);
  }
});

test.each(['', 'orderBy: [{ field: NAME }]'])(
  'a cursor works in its own list, and in no other in which it means nothing %s',
  { tags: 'heavy' },
  async (order) => {
    const { query, data } = await start();
    const lists = [
      (field) => `{ list: ${field} }`,
      ...['-1', '1', '2'].map((id) => (field) => `{ deviceGroup(id: "${id}") { list: ${field} } }`),
    ].map(
      (around) => (paging) =>
        around(`devices(${paging} ${order}) { edges { cursor node { refId } } }`),
    );
    const edgesIn = (answer) => (answer.deviceGroup ?? answer).list.edges;
    for (const own of lists) {
      const [first, second, third] = edgesIn(await data(own('first: 3')));
      expect(edgesIn(await data(own(`first: 1, after: "${second.cursor}"`)))).toEqual([third]);
      expect(edgesIn(await data(own(`last: 1, before: "${second.cursor}"`)))).toEqual([first]);
      const [root] = lists;
      const isForeign = (list) => list !== own && (!order || [list, own].includes(root));
      for (const other of lists.filter(isForeign)) {
        for (const side of ['after', 'before']) {
          const { errors } = await query(other(`${side}: "${second.cursor}"`));
          expect(errors).toMatchObject([
            { message: `The cursor in \`${side}\` belongs to another list, filter or order.` },
          ]);
        }
      }
    }
  },
);

test('an ordered cursor goes on under every parent', async () => {
  const { data } = await start();
  const under = async (paging) =>
    (
      await data(
        `{ deviceGroups { nodes { devices(orderBy: [{ field: REF_ID }], ${paging}) { edges { cursor node { refId } } } } } }`,
      )
    ).deviceGroups.nodes.map(({ devices }) => devices.edges);
  const all = await under('first: 1000');
  const { cursor, node } = all.flat()[5];
  const ids = (lists) => lists.map((edges) => edges.map((edge) => edge.node.refId));
  expect(ids(await under(`first: 1000, after: "${cursor}"`))).toEqual(
    ids(all).map((list) => list.filter((id) => id > node.refId)),
  );
});
