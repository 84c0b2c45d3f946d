import { z } from 'zod';

const column = z.string().regex(/^\w+$/);

const filterProof = z.object({
  column,
  operators: z.array(z.enum(['eq', 'co'])),
  severalValues: z.boolean(),
  /** For an enum: how each of our values is spelled in a filter. */
  spellings: z.record(z.string(), z.string()).optional(),
});

const profileSchema = z.object({
  formatVersion: z.literal(1),
  /** The origin of the appliance that the proofs hold for. */
  appliance: z.string(),
  createdAt: z.string(),
  /** By resource, then by GraphQL field. */
  resources: z.record(
    z.string(),
    z.object({
      filter: z.record(z.string(), filterProof),
      sort: z.record(z.string(), z.object({ column })),
    }),
  ),
});

/** What `doctor` proved about one appliance. */
export type Profile = z.infer<typeof profileSchema>;
export type FilterProof = z.infer<typeof filterProof>;

export function parseProfile(value: unknown): Profile {
  const result = profileSchema.safeParse(value);
  if (result.success) return result.data;
  const { formatVersion } = z.object({ formatVersion: z.number() }).safeParse(value).data ?? {};
  if (formatVersion !== undefined && formatVersion > 1) {
    throw new Error(`it has format version ${formatVersion}, which needs a newer asm-gateway`);
  }
  const [issue] = result.error.issues;
  throw new Error(`it is not a profile (${issue?.path.join('.')}: ${issue?.message})`);
}
