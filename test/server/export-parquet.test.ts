import { expect, test } from 'vitest';
import { refIds, start } from '../support/gateway.js';
import { duckDbOver } from '../support/parquet.js';

async function exported({ post }, query, others = {}) {
  const response = await post('/export', { query, format: 'parquet', ...others });
  expect(response.headers.get('content-type')).toBe('application/vnd.apache.parquet');
  return duckDbOver(await response.arrayBuffer());
}

const typesIn = async (sql) =>
  Object.fromEntries(
    (await sql('DESCRIBE FROM FILE')).map((column) => [column.column_name, column.column_type]),
  );

test('columns have the types of the schema, whatever their values look like', async () => {
  const devices = [
    {
      refId: '0012345',
      serviceTag: '1234E12',
      displayName: '=Zoë 🖥',
      memoryInGB: -1,
      health: 'RED',
      discoveredDate: '2016-03-01T10:00:00.123+02:00',
      needsAttention: true,
    },
    { refId: '2', serviceTag: '' },
  ];
  const sql = await exported(
    await start({ estate: { devices } }),
    '{ devices { nodes { refId serviceTag name memoryGb health discoveredAt needsAttention server { diskCount } } } }',
  );
  expect(await typesIn(sql)).toEqual({
    refId: 'VARCHAR',
    serviceTag: 'VARCHAR',
    name: 'VARCHAR',
    memoryGb: 'INTEGER',
    health: 'VARCHAR',
    discoveredAt: 'TIMESTAMP WITH TIME ZONE',
    needsAttention: 'BOOLEAN',
    'server.diskCount': 'INTEGER',
  });
  expect((await sql('FROM FILE')).map(Object.values)).toEqual([
    ['0012345', '1234E12', '=Zoë 🖥', -1, 'RED', new Date('2016-03-01T08:00:00.123Z'), true, null],
    ['2', '', null, null, null, null, null, null],
  ]);
});

test('what ASM has no model of is JSON', async () => {
  const addOnModules = [{ id: 'a', novel: { list: ['1', '2'] } }];
  const rig = await start({ estate: { addOnModules } });
  const sql = await exported(rig, '{ addOnModules { nodes { extra } } }');
  expect(await typesIn(sql)).toEqual({ extra: 'JSON' });
  expect(await sql('FROM FILE')).toEqual([{ extra: '{"novel":{"list":["1","2"]}}' }]);
});

test('lists stay lists, and an empty one is told from one under a null', {
  tags: 'heavy',
}, async () => {
  const rig = await start();
  const query = `{ devices(first: 1000) { nodes {
    deployments { createdAt } server { disks { sizeBytes } nics { identities { current } } }
  } } }`;
  const sql = await exported(rig, query);
  expect(Object.values(await typesIn(sql))).toEqual([
    'TIMESTAMP WITH TIME ZONE[]',
    'DOUBLE[]',
    'VARCHAR[][]',
  ]);
  expect((await sql('FROM FILE')).map(Object.values)).toEqual(
    (await rig.data(query)).devices.nodes.map(({ deployments, server }) => [
      deployments.map(({ createdAt }) => new Date(createdAt)),
      server?.disks.map(({ sizeBytes }) => sizeBytes) ?? null,
      server?.nics.map((nic) => nic.identities.map(({ current }) => current)) ?? null,
    ]),
  );
  expect(Object.values(await typesIn(await exported(rig, query, { rows: 'server.nics' })))).toEqual(
    ['TIMESTAMP WITH TIME ZONE[]', 'DOUBLE[]', 'VARCHAR[]'],
  );
});

test('a file with no rows has its columns', async () => {
  const query = '{ devices(filter: { name: { eq: "none" } }) { counts(by: [HEALTH]) { count } } }';
  const sql = await exported(await start(), query);
  expect([await typesIn(sql), await sql('FROM FILE')]).toEqual([{ count: 'INTEGER' }, []]);
});

const wordy = () => ({
  devices: Array.from({ length: 300 }, (_, index) => ({
    refId: `d${index}`,
    displayName: `${index}`.padEnd(10_000, '.'),
  })),
});

test('row groups are cut by size, not by batch, and lose no row', { tags: 'heavy' }, async () => {
  const rig = await start({ estate: wordy() });
  const sql = await exported(rig, '{ devices(first: 10) { nodes { refId name } } }');
  expect(await sql('SELECT num_row_groups FROM parquet_file_metadata(FILE)')).toEqual([
    { num_row_groups: 3n },
  ]);
  expect(refIds(await sql('FROM FILE'))).toEqual(refIds(rig.asm.estate.devices));
  // This one is answered from the groups' statistics.
  expect(refIds(await sql("FROM FILE WHERE name > '99'"))).toEqual(['d99']);
});

test('an export that fails after whole row groups does not open', async () => {
  const estate = wordy();
  Object.assign(estate.devices[290], { memoryInGB: 'plenty' });
  const { post } = await start({ estate });
  const query = '{ devices(first: 10) { nodes { name memoryGb } } }';
  const { body } = await post('/export', { query, format: 'parquet' });
  const received = [];
  await expect(async () => {
    for await (const bytes of body) received.push(bytes);
  }).rejects.toThrow();
  const bytes = Buffer.concat(received);
  expect([bytes.toString('latin1', 0, 4), bytes.length > 10_000]).toEqual(['PAR1', true]);
  await expect((await duckDbOver(bytes))('FROM FILE')).rejects.toThrow(/magic bytes/);
});

test('sums, and groups by a link, are columns like any others', async () => {
  const rig = await start();
  const query = (by) =>
    `{ servers { counts(by: [${by}]) { count sum { diskBytes } ${by && 'chassis { name }'} } } }`;
  const byChassis = await exported(rig, query('CHASSIS'));
  expect(await byChassis('FROM FILE')).toEqual(
    (await rig.data(query('CHASSIS'))).servers.counts.map(({ count, sum, chassis }) => ({
      count,
      'sum.diskBytes': sum.diskBytes,
      'chassis.name': chassis?.name ?? null,
    })),
  );
  expect(await (await exported(rig, query('')))('FROM FILE')).toEqual(
    await byChassis(
      'SELECT sum(count)::INT AS count, sum("sum.diskBytes") AS "sum.diskBytes" FROM FILE',
    ),
  );
});
