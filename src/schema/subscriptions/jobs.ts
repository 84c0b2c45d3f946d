import { readOrNull, type Shape } from '../../asm/model/fields.js';
import type { Resource } from '../../asm/model/resource.js';
import { deployments, isAtRest } from '../../asm/resources/deployment.js';
import { discoveries } from '../../asm/resources/discovery.js';
import { job as jobs, readJob } from '../../asm/resources/job.js';
import type { Row } from '../../asm/wire/value.js';
import { Runs } from '../../asm/workflows/runs.js';
import { badInput } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Loaders } from '../../loaders/loaders.js';
import { soleHit } from '../appliances/look-up.js';
import { fromAppliance } from '../appliances/origin.js';
import { builder } from '../builder.js';
import type { Context } from '../context.js';
import { typeOf } from '../derive/shapes.js';
import { refIdOf } from '../ids.js';

/** `stale`: the reading is from before the job. `open`: it looks final, but a job may yet begin. */
type Standing = 'running' | 'over' | 'stale' | 'open';

/** A doubtful final status is accepted once it has stayed the same for this many polls and this long. */
const PATIENCE = { polls: 12, ms: 3000 };

interface Followed {
  shape: Shape;
  /** The argument that names it. */
  argument: { name: string; type: 'ID' | 'String'; description: string };
  keyOf(given: string): string;
  read(key: string, loaders: Loaders): MaybePromise<Row | null>;
  standing(row: Row, context: Context): Standing;
}

interface Sighting {
  row: Row | null;
  wasFound: boolean;
}

async function* follow(
  context: Context,
  { shape, read, standing }: Followed,
  key: string,
): AsyncGenerator<Sighting> {
  let previous: string | undefined;
  let wasFound = false;
  let doubt = { text: '', polls: 0, since: 0 };
  const readings = context.watch(`${shape.name} ${key}`, async (loaders) => {
    const row = await read(key, loaders);
    return { row, text: JSON.stringify(row) };
  });
  for await (const { row, text } of readings) {
    wasFound ||= row !== null;
    let now = row ? standing(row, context) : 'over';
    if (now === 'stale' || now === 'open') {
      if (doubt.text !== text) doubt = { text, polls: 0, since: performance.now() };
      doubt.polls += 1;
      if (doubt.polls > PATIENCE.polls && performance.now() - doubt.since > PATIENCE.ms)
        now = 'over';
    }
    if (now === 'stale') continue;
    if (text !== previous || context.stream.lastEventFailed)
      yield fromAppliance(context.appliance, { row, wasFound });
    if (now === 'over') return;
    previous = text;
  }
}

async function* nothingFound(): AsyncGenerator<Sighting> {
  yield { row: null, wasFound: false };
}

/** Follows it on the one appliance that has it. */
async function followAnywhere(context: Context, job: Followed, key: string) {
  const what = `this \`${job.argument.name}\``;
  const hit = await soleHit(context, what, (loaders) => job.read(key, loaders));
  context.discardReads();
  return hit ? follow(hit.context, job, key) : nothingFound();
}

function jobSubscription(name: string, description: string, job: Followed): void {
  const [type, { argument }] = [typeOf(job.shape), job];
  builder.subscriptionField(name, (t) =>
    t.field({
      type,
      description,
      args: {
        [argument.name]: t.arg({
          type: argument.type,
          required: true,
          description: argument.description,
        }),
        mustExist: t.arg.boolean({
          description:
            'If there is none to begin with, the null event has an error. One that goes while it is followed has none.',
        }),
      },
      subscribe: (_, args, context) =>
        (context.isSpanning ? followAnywhere : follow)(
          context,
          job,
          job.keyOf(String(args[argument.name])),
        ),
      resolve: ({ row, wasFound }: Sighting, { mustExist }, context) => {
        context.discardReads();
        if (mustExist && !wasFound)
          throw badInput(`There is no ${job.shape.name} with this \`${argument.name}\`.`);
        return row;
      },
    }),
  );
}

const entityJob = (resource: Resource): Omit<Followed, 'standing'> => ({
  shape: resource,
  argument: { name: 'id', type: 'ID', description: 'Its `id` or `refId`.' },
  keyOf: (id) => refIdOf(resource, id),
  read: (id, loaders) => loaders.find(resource, id),
});

jobSubscription(
  'deploymentChanged',
  'A deployment, until its run has ended. A status from before a run that has just been started is held back. If it is gone, the last event is null.',
  {
    ...entityJob(deployments),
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
  'A discovery, for as long as it is PENDING, IN_PROGRESS or CONNECTED. If it is gone, as a finished one is on PowerFlex Manager, the last event is null.',
  {
    ...entityJob(discoveries),
    standing: (row) =>
      ['PENDING', 'IN_PROGRESS', 'CONNECTED'].includes(
        readOrNull(discoveries.fields.status, row) ?? 'PENDING',
      )
        ? 'running'
        : 'over',
  },
);

jobSubscription(
  'jobChanged',
  'A job, until it has ended. If there is none, the last event is null. Only on PowerFlex Manager 4 and later.',
  {
    shape: jobs,
    argument: { name: 'name', type: 'String', description: 'Its name.' },
    keyOf: String,
    read: (name, { client }) => readJob(client, name),
    standing: (row) => {
      const status = readOrNull(jobs.fields.status, row) ?? 'UNKNOWN';
      if (['SUCCESSFUL', 'FAILED', 'CANCELLED', 'ABNORMAL_TERMINATION'].includes(status))
        return 'over';
      return status === 'UNKNOWN' ? 'open' : 'running';
    },
  },
);
