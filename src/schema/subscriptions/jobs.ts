import { readOrNull } from '../../asm/model/fields.js';
import type { Resource } from '../../asm/model/resource.js';
import { deployments, isAtRest } from '../../asm/resources/deployment.js';
import { discoveries } from '../../asm/resources/discovery.js';
import type { Row } from '../../asm/wire/value.js';
import { Runs } from '../../asm/workflows/runs.js';
import { builder } from '../builder.js';
import type { Context } from '../context.js';
import { typeOf } from '../derive/shapes.js';
import { refIdOf } from '../ids.js';

/** `stale`: the reading is from before the job. `open`: it looks final, but a job may yet begin. */
type Standing = 'running' | 'over' | 'stale' | 'open';

/** How long a stream waits for a job to show before it believes a final status: both must pass. */
const PATIENCE = { polls: 12, ms: 3000 };

interface Job {
  resource: Resource;
  standing(row: Row, context: Context): Standing;
}

async function* follow(context: Context, { resource, standing }: Job, id: string) {
  let previous: string | undefined;
  let doubts = 0;
  const beganAt = performance.now();
  const readings = context.watch(`${resource.name} ${id}`, async (loaders) => {
    const row = await loaders.find(resource, id);
    return { row, text: JSON.stringify(row) };
  });
  for await (const { row, text } of readings) {
    let now = row ? standing(row, context) : 'over';
    if (now === 'stale' || now === 'open') {
      doubts += 1;
      if (doubts > PATIENCE.polls && performance.now() - beganAt > PATIENCE.ms) now = 'over';
    }
    if (now === 'stale') continue;
    if (text !== previous || context.lastEventFailed) yield { row };
    if (now === 'over') return;
    previous = text;
  }
}

function jobSubscription(name: string, description: string, job: Job): void {
  const type = typeOf(job.resource);
  builder.subscriptionField(name, (t) =>
    t.field({
      type,
      description,
      args: { id: t.arg.id({ required: true, description: 'Its `id` or `refId`.' }) },
      subscribe: (_, { id }, context) => follow(context, job, refIdOf(job.resource, id)),
      resolve: ({ row }, _, context) => {
        context.refresh();
        return row;
      },
    }),
  );
}

jobSubscription(
  'deploymentChanged',
  'A deployment, until its run has ended. A status from before a run that has just been started is held back. If it is gone, the last event is null.',
  {
    resource: deployments,
    standing: (row, { loaders }) => {
      const phase = Runs.of(loaders.client.appliance).phaseOf(row);
      if (!isAtRest(row)) return 'running';
      return ({ running: 'running', starting: 'stale', unsure: 'open', idle: 'over' } as const)[
        phase
      ];
    },
  },
);

// ASM's words for failure are not established, so any status but a running one is the end.
jobSubscription(
  'discoveryChanged',
  'A discovery, for as long as it is PENDING or IN_PROGRESS. If it is gone, the last event is null.',
  {
    resource: discoveries,
    standing: (row) =>
      ['PENDING', 'IN_PROGRESS'].includes(readOrNull(discoveries.fields.status, row) ?? 'PENDING')
        ? 'running'
        : 'over',
  },
);
