import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dispatcher } from 'undici';
import type { Endpoint, Operation } from '../contenders/endpoint.js';
import { EVERYTHING } from '../contenders/rest/client.js';
import type { ChassisRow, DeviceRow } from '../contenders/rows.js';
import { assertSame } from '../measure/compare.js';
import { readDirectly } from '../measure/known.js';
import { figure, megabytes } from '../report/output.js';
import type { Appliance } from '../simulator/start.js';
import { ANSWERED, firstEvent, outcomeOf } from './replies.js';

/** One caller with a read token, and a gateway of its own. */
export interface Scene {
  appliance: Appliance;
  endpoint: Endpoint;
  token: string;
  /** The token of one more caller. */
  nextToken(): string;
  quick: boolean;
  /** Streams that stay open until memory has been read. */
  held: Dispatcher.ResponseData[];
}

export interface StressCase {
  title: string;
  isOnLargeEstate?: true;
  isMirrored?: true;
  /** Whether it is an ordinary request, which no limit may refuse. */
  mustBeAnswered?: true;
  /** Does what is not to be timed. What it returns gives the outcome of each request. */
  prepare(scene: Scene): Promise<() => Promise<string[]>>;
}

const times = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));

/** Sends a request, and holds an answer to what is `expected`. */
async function ask({ endpoint, token }: Scene, operation: Operation, expected?: unknown) {
  const { body } = await endpoint.post('/graphql', operation, token);
  const outcome = outcomeOf(body);
  if (outcome === ANSWERED && expected !== undefined)
    assertSame('The answer', expected, JSON.parse(String(body)).data);
  return outcome;
}

async function askInTurn(scene: Scene, operations: Operation[]): Promise<string[]> {
  const outcomes: string[] = [];
  for (const operation of operations) outcomes.push(await ask(scene, operation));
  return outcomes;
}

const listOf = <Row>({ appliance }: Scene, path: string, limit = EVERYTHING) =>
  readDirectly(appliance, (_, asm) => asm.get<Row[]>(`${path}?limit=${limit}`));

const groups: StressCase = {
  title: '1,000 devices, their groups, and the size of each',
  mustBeAnswered: true,
  async prepare(scene) {
    type Group = { groupName: string; managedDeviceList: { managedDevices: DeviceRow[] } };
    const pools = (await listOf<Group>(scene, '/DeviceGroup')).map((group) => ({
      name: group.groupName,
      ids: new Set(group.managedDeviceList.managedDevices.map(({ refId }) => refId)),
    }));
    const nodes = (await listOf<DeviceRow>(scene, '/ManagedDevice', 1000)).map((device) => ({
      name: device.displayName,
      groups: pools
        .filter(({ ids }) => ids.has(device.refId))
        .map(({ name, ids }) => ({ name, devices: { totalCount: ids.size } })),
    }));
    const query =
      '{ devices(first: 1000) { nodes { name groups { name devices { totalCount } } } } }';
    return async () => [await ask(scene, query, { devices: { nodes } })];
  },
};

const scans: StressCase = {
  title: "Eight counts of devices by their server's memory, 2 s apart",
  isOnLargeEstate: true,
  mustBeAnswered: true,
  async prepare(scene) {
    // The simulator gives a device its server's memory.
    const devices = await listOf<DeviceRow>(scene, '/ManagedDevice');
    const totalCount = devices.filter(({ memoryInGB }) => memoryInGB * 1024 > 100_000).length;
    const query =
      '{ devices(first: 50, filter: { server: { memoryMb: { gt: 100000 } } }) { totalCount } }';
    const askLater = async (turn: number) => {
      await sleep(turn * (scene.quick ? 200 : 2000));
      return ask(scene, query, { devices: { totalCount } });
    };
    return () => Promise.all(times(8, askLater));
  },
};

const or: StressCase = {
  title: 'An `or` of 200 names of chassis',
  mustBeAnswered: true,
  async prepare(scene) {
    const chassis = await listOf<ChassisRow>(scene, '/Chassis', 200);
    const names = chassis.map(({ name }) => JSON.stringify(name));
    const query = (filter: string) =>
      `{ devices(filter: ${filter}) { totalCount nodes { name } } }`;
    const expected = await scene.endpoint.data(
      query(`{ chassis: { name: { in: [${names}] } } }`),
      scene.token,
    );
    const each = names.map((name) => `{ chassis: { name: { eq: ${name} } } }`);
    return async () => [await ask(scene, query(`{ or: [${each}] }`), expected)];
  },
};

const nesting: StressCase = {
  title: '50 devices with `chassis { devices {` four times',
  async prepare(scene) {
    const inner = `${'chassis { devices { '.repeat(4)}name${' } }'.repeat(4)}`;
    return async () => [await ask(scene, `{ devices(first: 50) { nodes { ${inner} } } }`)];
  },
};

const subscriptions: StressCase = {
  title: '250 subscriptions to the health of all devices, to the first event of each',
  async prepare({ endpoint, token, held, quick }) {
    const query = 'subscription { deviceHealthChanged { refId device { name health } } }';
    const subscribe = async () => {
      const response = await endpoint.open('/graphql', query, token, 'text/event-stream');
      held.push(response);
      return outcomeOf(await firstEvent(response));
    };
    return () => Promise.all(times(quick ? 25 : 250, subscribe));
  },
};

const WIDE_DEVICE = `id refId name serviceTag ipAddress model manufacturer deviceType health healthMessage
  state compliance operatingSystem discoveredAt inventoriedAt credentialRefId chassisRefId
  firmware { name version componentId componentType updatedAt }`;

const unread: StressCase = {
  title: '40 clients that never read a large answer',
  async prepare({ endpoint, token, held, quick }) {
    const pages = times(27, (page) => `page${page}: devices(first: 1000) { nodes { ...Wide } }`);
    const query = `{ ${pages} } fragment Wide on Device { ${WIDE_DEVICE} }`;
    const { length } = await endpoint.succeed('/graphql', query, token);
    const leaveUnread = async () => {
      const response = await endpoint.open('/graphql', query, token);
      held.push(response);
      // An answer that was refused is short, and one that is streamed has no length.
      const isShort = Number(response.headers['content-length']) < length / 2;
      if (response.statusCode === 200 && !isShort)
        return `left ${figure(megabytes(length))} MB unread`;
      return outcomeOf(Buffer.from(await response.body.arrayBuffer()));
    };
    return () => Promise.all(times(quick ? 4 : 40, leaveUnread));
  },
};

const SCALARS = [
  'name',
  'serviceTag',
  'health',
  'state',
  'memoryGb',
  'needsAttention',
  'discoveredAt',
];

const distinct: StressCase = {
  title: '1,500 distinct queries of 90 fields, each sent twice',
  async prepare(scene) {
    const queries = times(scene.quick ? 100 : 1500, (query) => {
      const fields = times(90, (field) => `q${query}f${field}: ${SCALARS[field % SCALARS.length]}`);
      return `{ device(id: "${scene.appliance.deviceId}") { ${fields} } }`;
    });
    const twice = queries.flatMap((query) => [query, query]);
    return () => askInTurn(scene, twice);
  },
};

const GENERATOR = new URL('../../test/support/awkward-requests.ts', import.meta.url).href;
const GENERATED = { seed: 1, count: 20 };

const generated: StressCase = {
  title: `${GENERATED.count} requests from the tests' generator, with seed ${GENERATED.seed}`,
  async prepare(scene) {
    // Imported by URL, since the tests' helpers have no types to check.
    const generator: { awkwardRequests(seed: number, count: number): Operation[] } = await import(
      GENERATOR
    );
    const requests = generator.awkwardRequests(GENERATED.seed, scene.quick ? 4 : GENERATED.count);
    return () => askInTurn(scene, requests);
  },
};

/** Exports a row for each of a group's `members`, in which the names of the `others` are repeated. */
async function exportSpread({ endpoint, token }: Scene, format: string, lists: string) {
  const query = `{ deviceGroups(filter: { name: { eq: "Global" } }) { nodes { ${lists} } } }`;
  const path = `/export?rows=members&format=${format}`;
  const { statusCode, body } = await endpoint.open(path, query, token);
  if (statusCode !== 200) return outcomeOf(Buffer.from(await body.arrayBuffer()));
  await finished(body.resume());
  return ANSWERED;
}

const spreading: StressCase = {
  title: 'An export whose 5,000 rows each repeat a list of 1,000 names, as CSV and as Parquet',
  async prepare(scene) {
    const lists =
      'members: devices { nodes { name } } others: devices(first: 1000) { nodes { name } }';
    return async () => [
      await exportSpread(scene, 'csv', lists),
      await exportSpread(scene, 'parquet', lists),
    ];
  },
};

const manyExports: StressCase = {
  title: '150 exports at once, whose 500 rows each repeat 300 names, as CSV and as Parquet',
  async prepare(scene) {
    const lists =
      'members: devices(first: 500) { nodes { name } } others: devices(first: 300) { nodes { name } }';
    const exportOne = (index: number) => exportSpread(scene, index % 2 ? 'csv' : 'parquet', lists);
    return () => Promise.all(times(scene.quick ? 10 : 150, exportOne));
  },
};

const ALIASES = 99;
const COUNT_FIELDS = ['MODEL', 'HEALTH', 'STATE', 'KIND', 'CHASSIS', 'SERVICE_TAG', 'IP_ADDRESS'];
const aliased = (field: (index: number) => string) =>
  times(ALIASES, (index) => `a${index}: ${field(index)}`);

/** No two are the same, so none can stand in for another. */
const byNameAndMore = (index: number) =>
  `counts(by: [NAME ${COUNT_FIELDS.filter((_, bit) => (index >> bit) & 1)}]) { count }`;

/** Asks once the mirror has the devices, so that it is the request that is measured. */
const onMirror = (title: string, send: (scene: Scene) => Promise<string>[]): StressCase => ({
  title,
  isOnLargeEstate: true,
  isMirrored: true,
  async prepare(scene) {
    await scene.endpoint.data('{ devices { counts(by: []) { count } } }', scene.token);
    return () => Promise.all(send(scene));
  },
});

const counts = onMirror(`Twelve callers, each with ${ALIASES} counts by name`, (scene) => {
  const query = `{ devices { ${aliased(() => 'counts(by: [NAME]) { count }')} } }`;
  return times(12, () => ask({ ...scene, token: scene.nextToken() }, query));
});

const groupings = onMirror(`${ALIASES} counts, each by name and other fields`, (scene) => [
  ask(scene, `{ devices { ${aliased(byNameAndMore)} } }`),
]);

const orders: StressCase = {
  ...onMirror(
    `${ALIASES} orders by name, and ${ALIASES} searches that find most devices`,
    (scene) =>
      [
        'devices(first: 1, orderBy: [{ field: NAME, natural: true }]) { nodes { name } }',
        'search(text: "1", types: [DEVICE], first: 1) { path }',
      ].map((field) => ask(scene, `{ ${aliased(() => field)} }`)),
  ),
  mustBeAnswered: true,
};

async function askInParts({ endpoint, token }: Scene, query: string) {
  const { body } = await endpoint.open('/graphql', query, token, 'multipart/mixed');
  return outcomeOf(Buffer.from(await body.arrayBuffer()));
}

const parts: StressCase = {
  ...onMirror('Counts by name with `@stream`, and with `@defer` in each', (scene) =>
    ['@stream { name count }', '{ name ... @defer { count } }'].map((selection) =>
      askInParts(scene, `{ devices { counts(by: [NAME]) ${selection} } }`),
    ),
  ),
  mustBeAnswered: true,
};

export const STRESS_CASES: Record<string, StressCase> = {
  groups,
  scans,
  or,
  nesting,
  subscriptions,
  unread,
  distinct,
  generated,
  spreading,
  exports: manyExports,
  counts,
  groupings,
  orders,
  parts,
};
