import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import { readOrNull } from '../../asm/model/fields.js';
import { idOf } from '../../asm/model/resource.js';
import { HEALTH } from '../../asm/resources/common.js';
import { devices } from '../../asm/resources/device.js';
import type { Row } from '../../asm/wire/value.js';
import { atMost } from '../../base/bounded.js';
import { remember } from '../../base/remember.js';
import type { Loaders } from '../../loaders/loaders.js';
import { MAX_PAGE_SIZE } from '../../query/page.js';
import { builder } from '../builder.js';
import type { Context } from '../context.js';
import { enumOf } from '../derive/scalars.js';
import { typeOf } from '../derive/shapes.js';
import { checkIdCount, refIdOf } from '../ids.js';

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
function shared(user: string, id: string, row: Row): Row {
  const key = `${user} ${id}`;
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
    reading.byId.set(id, ids ? shared(loaders.client.session.id, id, row) : row);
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
    if (known === NOTHING_KNOWN || changes.length > 0) yield changes;
    known = reading.health;
  }
}

const [Device, Health] = [typeOf(devices), enumOf(HEALTH)];

const DeviceHealthChange = builder.objectRef<HealthChange>('DeviceHealthChange').implement({
  description: 'A device whose health is new to this stream.',
  extensions: { shape: devices },
  fields: (t) => ({
    refId: t.exposeString('refId', { nullable: false, description: 'The `refId` of the device.' }),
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
    description:
      'First every device watched, then those whose health changed, or that came or went.',
    args: {
      ids: t.arg.idList({
        description: `At most ${MAX_PAGE_SIZE} devices. Without it, each poll reads the whole inventory.`,
      }),
    },
    subscribe: (_, { ids }, context) => {
      checkIdCount(ids ?? []);
      return healthChanges(
        context,
        ids ? [...new Set(ids.map((id) => refIdOf(devices, id)))].sort() : undefined,
      );
    },
    resolve: (changes, _, context) => {
      context.discardReads();
      return changes;
    },
  }),
);
