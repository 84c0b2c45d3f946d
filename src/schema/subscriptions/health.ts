import { readOrNull } from '../../asm/model/fields.js';
import { idOf } from '../../asm/model/resource.js';
import { HEALTH } from '../../asm/resources/common.js';
import { devices } from '../../asm/resources/device.js';
import type { Row } from '../../asm/wire/value.js';
import { MAX_PAGE_SIZE } from '../../query/page.js';
import { builder } from '../builder.js';
import type { Context } from '../context.js';
import { charged } from '../derive/answer-size.js';
import { enumOf, typeOf } from '../derive/shapes.js';
import { checkIdCount, refIdOf } from '../ids.js';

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
