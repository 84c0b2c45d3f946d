import { readOrNull } from '../../asm/model/fields.js';
import type { Resource } from '../../asm/model/resource.js';
import { deployments } from '../../asm/resources/deployment.js';
import { discoveries } from '../../asm/resources/discovery.js';
import type { Row } from '../../asm/wire/value.js';
import { builder } from '../builder.js';
import type { Context } from '../context.js';
import { typeOf } from '../derive/shapes.js';
import { refIdOf } from '../ids.js';

async function* follow(
  context: Context,
  resource: Resource,
  id: string,
  isOver: (row: Row) => boolean,
) {
  let previous: string | undefined;
  const readings = context.watch(`${resource.name} ${id}`, async (loaders) => {
    const row = await loaders.find(resource, id);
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
