import { z } from 'zod';
import { unavailable } from '../base/errors.js';
import type { Archive } from '../store/history/archive.js';

const FORMAT = 1;

const outbox = {
  /** An event that is no record of the log, kept until it has been delivered. */
  notice: z.object({ id: z.string(), body: z.string() }).optional(),
  retry: z
    .object({
      /** A digest. The wait does not hold for an endpoint that has been changed since. */
      endpoint: z.string(),
      failures: z.number(),
      /** Null after a 410. */
      at: z.number().nullable(),
    })
    .optional(),
};

/** A webhook's place in the log: the last sequence that it is done with. */
export const CURSOR = { name: 'cursor', form: z.object({ after: z.number(), ...outbox }) };
/** Whether a webhook's last notice about the appliance said that it is stale. */
export const WATCH = { name: 'watch', form: z.object({ isStale: z.boolean(), ...outbox }) };

export type Outbox = z.output<z.ZodObject<typeof outbox>>;
export type Cursor = z.output<typeof CURSOR.form>;
export type Watch = z.output<typeof WATCH.form>;

interface Kind<State> {
  name: string;
  form: z.ZodType<State>;
}

export async function readNote<State>(
  archive: Archive,
  { name, form }: Kind<State>,
  owner: string,
): Promise<State | undefined> {
  const text = await archive.note(`webhook-${name}:${owner}`);
  if (text === undefined) return undefined;
  try {
    const stored = JSON.parse(text);
    if (stored.format === FORMAT) return form.parse(stored);
  } catch {}
  throw unavailable('STORE', `The webhook's stored ${name} is damaged, or is a newer gateway's.`);
}

export const writeNote = <State>(
  archive: Archive,
  { name }: Kind<State>,
  owner: string,
  state: State,
) => archive.setNote(`webhook-${name}:${owner}`, JSON.stringify({ format: FORMAT, ...state }));
