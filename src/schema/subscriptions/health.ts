import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import type { AsmClient } from '../../asm/client.js';
import { readOrNull } from '../../asm/model/fields.js';
import { idOf } from '../../asm/model/resource.js';
import { HEALTH } from '../../asm/resources/common.js';
import { devices } from '../../asm/resources/device.js';
import type { Row } from '../../asm/wire/value.js';
import { atMost } from '../../base/bounded.js';
import { merged } from '../../base/merge.js';
import { remember } from '../../base/remember.js';
import type { Loaders } from '../../loaders/loaders.js';
import { MAX_PAGE_SIZE } from '../../query/page.js';
import { Appliance } from '../appliance.js';
import { across } from '../appliances/across.js';
import { SPANS_APPLIANCES } from '../appliances/choosing.js';
import { ambiguous } from '../appliances/look-up.js';
import { fromAppliance } from '../appliances/origin.js';
import { requireReachable } from '../appliances/reach.js';
import { builder } from '../builder.js';
import type { Context } from '../context.js';
import { enumOf } from '../derive/scalars.js';
import { typeOf } from '../derive/shapes.js';
import { checkIdCount, parseGlobalId, refIdOf } from '../ids.js';

interface HealthChange {
  refId: string;
  device: Row | null;
  previousHealth: string | null;
}

type Healths = Map<string, string | null>;

interface Reading {
  byId: Map<string, Row>;
  health: Healths;
  /** By the healths that a subscriber last knew. Most know the same. */
  changesSince: WeakMap<object, HealthChange[]>;
}

const NOTHING_KNOWN: Healths = new Map();
const DEVICE_WORK = 10;

const rowsInPolls = new LRUCache<string, WeakRef<Row>>(atMost(100_000));

/** Polls of different ids hold the same devices between readings, and so share those that are equal. */
function shared({ appliance, session }: AsmClient, id: string, row: Row): Row {
  const key = `${appliance.row.key} ${session.id} ${id}`;
  const held = rowsInPolls.get(key)?.deref();
  if (held && isDeepStrictEqual(held, row)) return held;
  rowsInPolls.set(key, new WeakRef(row));
  return row;
}

async function readHealth(ids: string[] | undefined, loaders: Loaders): Promise<Reading> {
  const reading: Reading = { byId: new Map(), health: new Map(), changesSince: new WeakMap() };
  const rows = ids
    ? await loaders.findAll(devices, ids)
    : (await loaders.lists.all(devices)).toArray();
  await loaders.pace.each(rows, ids ? DEVICE_WORK : 1, (row) => {
    const id = idOf(devices, row);
    reading.byId.set(id, ids ? shared(loaders.client, id, row) : row);
    reading.health.set(id, readOrNull(devices.fields.health, row));
  });
  return reading;
}

const changesIn = ({ byId, health, changesSince }: Reading, known: Healths) =>
  remember(changesSince, known, () =>
    [...new Set([...health.keys(), ...known.keys()])]
      .filter((id) => health.get(id) !== known.get(id))
      .map((refId) => ({
        refId,
        device: byId.get(refId) ?? null,
        previousHealth: known.get(refId) ?? null,
      })),
  );

async function* healthChanges(
  context: Context,
  ids: string[] | undefined,
): AsyncGenerator<HealthChange[]> {
  let known = NOTHING_KNOWN;
  const topic = `health ${JSON.stringify(ids)}`;
  for await (const reading of context.watch(topic, (loaders) => readHealth(ids, loaders))) {
    const changes = changesIn(reading, known);
    if (context.isAmongSeveral)
      for (const change of changes) fromAppliance(context.appliance, change);
    if (known === NOTHING_KNOWN || changes.length > 0) yield changes;
    known = reading.health;
  }
}

const refIdsIn = (ids: readonly string[]) =>
  [...new Set(ids.map((id) => refIdOf(devices, id)))].sort();

/** What to watch on each appliance. A `refId` that none has is watched on all, since it may come. */
async function placesOf(context: Context, ids: readonly string[]): Promise<Map<Context, string[]>> {
  const places = new Map<Context, string[]>();
  const add = (own: Context, id: string) => remember(places, own, () => []).push(id);
  const bare: string[] = [];
  for (const id of ids) {
    const key = parseGlobalId(id)?.appliance;
    if (key === undefined) bare.push(id);
    else add(context.on(key), id);
  }
  if (bare.length === 0) return places;
  const parts = await across(context.appliances, async ({ loaders }) => {
    const rows = await loaders.findAll(devices, bare);
    return new Set(rows.map((row) => idOf(devices, row)));
  });
  for (const id of bare) {
    const owners = parts.filter(({ value }) => value.has(id)).map((part) => part.context);
    if (owners.length > 1) throw ambiguous(`the \`refId\` at \`ids[${ids.indexOf(id)}]\``, owners);
    for (const own of owners.length > 0 ? owners : context.appliances) add(own, id);
  }
  return places;
}

/** The first event is that of all streams together. */
async function* together(
  streams: AsyncGenerator<HealthChange[]>[],
): AsyncGenerator<HealthChange[]> {
  try {
    yield (await Promise.all(streams.map((stream) => stream.next()))).flatMap(
      ({ value }) => value ?? [],
    );
    yield* merged(streams);
  } finally {
    // One that waits for a reading ends with its request.
    for (const stream of streams) stream.return(undefined).catch(() => undefined);
  }
}

async function healthEverywhere(context: Context, ids: readonly string[] | null | undefined) {
  // A poll would wait in silence for an appliance that is down.
  if (!ids) await across(context.appliances, requireReachable);
  const streams = ids
    ? [...(await placesOf(context, ids))].map(([own, given]) => healthChanges(own, refIdsIn(given)))
    : context.appliances.map((own) => healthChanges(own, undefined));
  context.discardReads();
  return together(streams);
}

const [Device, Health] = [typeOf(devices), enumOf(HEALTH)];

const DeviceHealthChange = builder.objectRef<HealthChange>('DeviceHealthChange').implement({
  description: 'A device whose health is new to this stream.',
  extensions: { shape: devices },
  fields: (t) => ({
    refId: t.exposeString('refId', { nullable: false, description: 'The `refId` of the device.' }),
    appliance: t.field({
      type: Appliance,
      nullable: false,
      description: 'The appliance that has the device, or had it.',
      resolve: (_, __, { loaders }) => loaders.client.appliance.row,
    }),
    device: t.field({
      type: Device,
      resolve: ({ device }) => device,
      description: 'The device now; null if it was removed.',
    }),
    previousHealth: t.expose('previousHealth', {
      type: Health,
      description: 'Null the first time that a device is reported.',
    }),
  }),
});

builder.subscriptionField('deviceHealthChanged', (t) =>
  t.field({
    type: [DeviceHealthChange],
    extensions: SPANS_APPLIANCES,
    description:
      'First every device watched, then those whose health changed, or that came or went.',
    args: {
      ids: t.arg.idList({
        description: `At most ${MAX_PAGE_SIZE} devices. Without it, each poll reads the whole inventory.`,
      }),
    },
    subscribe: (_, { ids }, context) => {
      checkIdCount(ids ?? []);
      if (context.isSpanning) return healthEverywhere(context, ids);
      // This refuses the id of another appliance.
      for (const id of ids ?? []) context.on(parseGlobalId(id)?.appliance ?? context.appliance);
      return healthChanges(context, ids ? refIdsIn(ids) : undefined);
    },
    resolve: (changes: HealthChange[], _, context) => {
      context.discardReads();
      return changes;
    },
  }),
);
