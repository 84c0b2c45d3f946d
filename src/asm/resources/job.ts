import { hasStatus } from '../../base/errors.js';
import type { AsmClient } from '../client.js';
import { choices } from '../model/choices.js';
import { choiceWithRaw, shape, verbatim } from '../model/fields.js';
import { pathTo } from '../paths.js';
import type { Row } from '../wire/value.js';

const STATUS = choices('JobStatus', 'How far a job has come.', {
  STARTING: 'About to begin.',
  IN_PROGRESS: 'Under way.',
  SUCCESSFUL: 'Done.',
  FAILED: 'Failed.',
  CANCELLED: 'Stopped.',
  ABNORMAL_TERMINATION: 'Broken off.',
  UNKNOWN: 'The appliance does not know.',
});

export const job = shape('Job', 'Work that PowerFlex Manager does in the background.', {
  name: verbatim('name', 'Its name, for `Query.job` and `jobChanged`.'),
  ...choiceWithRaw('status', STATUS, 'status', 'How far it has come.'),
});

export const jobNameIn = (text: unknown) => /\bJob-[\w-]+/.exec(String(text))?.[0] ?? null;

/** Null if there is no such job. */
export async function readJob(client: AsmClient, name: string): Promise<Row | null> {
  try {
    const path = `${pathTo('/JobHistory', name)}/status`;
    const { value } = await client.readExactly({
      method: 'GET',
      path,
      accept: 'json',
      mayBeText: true,
    });
    return { name, status: value };
  } catch (error) {
    if (hasStatus(error, 404)) return null;
    throw error;
  }
}
