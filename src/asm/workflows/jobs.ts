import type { Aim } from '../aim.js';
import type { AsmClient } from '../client.js';
import { productOf } from '../features.js';
import { jobNameIn } from '../resources/job.js';
import type { Call } from '../session.js';
import type { Touched } from '../touch.js';
import type { WireDocument } from '../wire/document.js';

export interface Started {
  reply: WireDocument;
  jobName: string | null;
}

/** Sends a write that starts a job, whose name comes in the `Link` header, as the body, or not at all. */
export async function startJob(
  client: AsmClient,
  call: Call,
  hint: string,
  touched: Touched,
  aims: readonly Aim[],
): Promise<Started> {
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
    touched,
    aims,
  );
  return { reply, jobName: hasJobs ? (jobNameIn(link) ?? jobNameIn(reply.value)) : null };
}
