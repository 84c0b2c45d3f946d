import { readOrNull } from '../asm/model/fields.js';
import { idOf, type Resource } from '../asm/model/resource.js';
import { HEALTH } from '../asm/resources/common.js';
import { deployments } from '../asm/resources/deployment.js';
import { devices } from '../asm/resources/device.js';
import { discoveries } from '../asm/resources/discovery.js';
import type { Row } from '../asm/wire/value.js';
import { Loaders } from '../loaders/loaders.js';
import { MAX_PAGE_SIZE } from '../query/page.js';
import { builder } from './builder.js';
import type { Context } from './context.js';
import { charged, enumOf, typeOf } from './derive/shapes.js';
import { checkIdCount, refIdOf } from './ids.js';

/** A web server that is restarting answers 404 to everything, so the list must answer first. */
async function confirmGone(
  { client, lists }: Loaders,
  resource: Resource,
  id: string,
): Promise<Row | null> {
  await lists.collection(resource).chunk({ parameters: [], whole: false }, 0, 1);
  return new Loaders(client).find(resource, id);
}

async function* follow(
  context: Context,
  resource: Resource,
  id: string,
  isOver: (row: Row) => boolean,
) {
  let previous: string | undefined;
  const readings = context.watch(`${resource.name} ${id}`, async (loaders) => {
    const row = (await loaders.find(resource, id)) ?? (await confirmGone(loaders, resource, id));
    return { row, text: JSON.stringify(row) };
  });
  for await (const { row, text } of readings) {
    if (text !== previous || context.lastEventFailed) yield { row };
    if (!row || isOver(row)) return;
    previous = text;
  }
}

function jobSubscription(
  name: string,
  resource: Resource,
  description: string,
  isOver: (row: Row) => boolean,
): void {
  const type = typeOf(resource);
  builder.subscriptionField(name, (t) =>
    t.field({
      type,
      description: `${description} If it is gone, the last event is null.`,
      args: { id: t.arg.id({ required: true, description: 'Its `id` or `refId`.' }) },
      subscribe: (_, { id }, context) => follow(context, resource, refIdOf(resource, id), isOver),
      resolve: ({ row }, _, context) => {
        context.refresh();
        return row;
      },
    }),
  );
}

jobSubscription(
  'deploymentChanged',
  deployments,
  'A deployment, until it is COMPLETE, ERROR or CANCELLED.',
  (row) =>
    ['COMPLETE', 'ERROR', 'CANCELLED'].includes(readOrNull(deployments.fields.status, row) ?? ''),
);

// ASM's words for failure are not established, so any status but a running one is the end.
jobSubscription(
  'discoveryChanged',
  discoveries,
  'A discovery, for as long as it is PENDING or IN_PROGRESS.',
  (row) =>
    !['PENDING', 'IN_PROGRESS'].includes(readOrNull(discoveries.fields.status, row) ?? 'PENDING'),
);

interface HealthChange {
  refId: string;
  device: Row | null;
  previousHealth: string | null;
}

async function* healthChanges(
  context: Context,
  ids: string[] | undefined,
): AsyncGenerator<HealthChange[]> {
  let known: Map<string, string | null> | undefined;
  const readings = context.watch(`health ${JSON.stringify(ids)}`, async (loaders) => {
    const rows = await (ids ? loaders.findAll(devices, ids) : loaders.lists.all(devices));
    const byId = new Map(rows.map((row) => [idOf(devices, row), row]));
    const health = new Map(
      [...byId].map(([id, row]) => [id, readOrNull(devices.fields.health, row)]),
    );
    return { byId, health };
  });
  for await (const { byId, health } of readings) {
    const changes = [...new Set([...health.keys(), ...(known?.keys() ?? [])])]
      .filter((id) => health.get(id) !== known?.get(id))
      .map((refId) => ({
        refId,
        device: byId.get(refId) ?? null,
        previousHealth: known?.get(refId) ?? null,
      }));
    if (!known || changes.length > 0) yield changes;
    known = health;
  }
}

const [Device, Health] = [typeOf(devices), enumOf(HEALTH)];

const DeviceHealthChange = builder.objectRef<HealthChange>('DeviceHealthChange').implement({
  description: 'A device whose health is new to this stream.',
  fields: (t) => ({
    refId: t.exposeString('refId', { nullable: false, description: 'The `refId` of the device.' }),
    device: t.expose('device', {
      type: Device,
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
    resolve: (changes, _, context, info) => {
      context.refresh();
      return charged(changes, context, info);
    },
  }),
);
