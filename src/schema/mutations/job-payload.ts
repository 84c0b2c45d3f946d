import type { FieldMap, ObjectFieldBuilder } from '@pothos/core';
import { job, readJob } from '../../asm/resources/job.js';
import type { Started } from '../../asm/workflows/jobs.js';
import type { SchemaTypes } from '../builder.js';
import { typeOf } from '../derive/shapes.js';
import type { Payload } from './declare/payloads.js';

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
