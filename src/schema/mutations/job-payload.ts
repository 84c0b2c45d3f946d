import type { FieldMap, ObjectFieldBuilder } from '@pothos/core';
import type { AsmClient } from '../../asm/client.js';
import { productOf } from '../../asm/features.js';
import { job, jobNameIn, readJob } from '../../asm/resources/job.js';
import type { Call } from '../../asm/session.js';
import type { WireDocument } from '../../asm/wire/document.js';
import type { SchemaTypes } from '../builder.js';
import { typeOf } from '../derive/shapes.js';
import type { Payload } from './declare/payloads.js';

export interface Started {
  reply: WireDocument;
  jobName: string | null;
}

/** Sends a write that starts a job, whose name comes in the `Link` header, as the body, or not at all. */
export async function startJob(client: AsmClient, call: Call, hint: string): Promise<Started> {
  const hasJobs = (await productOf(client)).has('JOBS');
  let link: unknown;
  const reply = await client.write(
    {
      ...call,
      accept: 'json',
      mayBeText: true,
      onHeaders: (headers) => {
        link = headers.link;
      },
    },
    hint,
  );
  return { reply, jobName: hasJobs ? (jobNameIn(link) ?? jobNameIn(reply.value)) : null };
}

const Job = typeOf(job);

export const jobFields = <Result extends Started>(
  t: ObjectFieldBuilder<SchemaTypes, Payload<Result>>,
): FieldMap => ({
  jobName: t.string({
    description: 'For `jobChanged`. Null if the appliance names no job, as ASM 8 never does.',
    resolve: ({ result }) => result?.jobName,
  }),
  job: t.field({
    type: Job,
    description: 'That job as it is now.',
    resolve: ({ result }, _, { loaders }) =>
      result?.jobName ? readJob(loaders.client, result.jobName) : null,
  }),
});
