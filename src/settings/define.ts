import { z } from 'zod';
import { MAX_TIMER_MS } from '../base/bounded.js';

export interface Definition<Value = unknown> {
  env: string;
  description: string;
  /** Takes the value itself, or its text from the environment. */
  schema: z.ZodType<Value>;
  /** It has no flag, and is never shown. */
  secret?: boolean;
  /** A wrong value is not shown. */
  holdsSecrets?: boolean;
  /** In the config file, it starts from that file's folder. */
  isPath?: boolean;
  /** It holds for every appliance that does not set its own. */
  isShared?: boolean;
  /** A secret's value, from the text of its file. By default that must be one line. */
  fromFile?: ((text: string) => unknown) | undefined;
}

const fromText = (convert: (text: string) => unknown) => (value: unknown) =>
  typeof value === 'string' ? convert(value.trim()) : value;

export function integer(fallback: number, least = 1, most = MAX_TIMER_MS) {
  const error = `must be a whole number from ${least} to ${most}`;
  const toNumber = fromText((text) => (/^\d+$/.test(text) ? Number(text) : text));
  return z
    .preprocess(toNumber, z.int({ error }).min(least, { error }).max(most, { error }))
    .default(fallback);
}

export const oneOf = <const Value extends string>(fallback: Value, ...others: Value[]) =>
  z
    .preprocess(
      fromText((text) => text.toLowerCase()),
      z.enum([fallback, ...others], {
        error: `must be one of ${[fallback, ...others].join(', ')}`,
      }),
    )
    .default(fallback);

const TRUTH: Record<string, boolean> = {
  true: true,
  1: true,
  yes: true,
  false: false,
  0: false,
  no: false,
};
export const toggle = z
  .preprocess(
    fromText((text) => TRUTH[text.toLowerCase()] ?? text),
    z.boolean({ error: 'must be true or false' }),
  )
  .default(false);

export const listOf = (item: z.ZodType<string>) =>
  z
    .preprocess(
      fromText((text) =>
        text
          .split(',')
          .map((part) => part.trim())
          .filter(Boolean),
      ),
      z.array(item),
    )
    .default([]);

export const text = z.string({ error: 'must be text' }).trim();
export const define = <Value>(
  env: string,
  schema: z.ZodType<Value>,
  description: string,
): Definition<Value> => ({ env, schema, description });
export const file = (env: string, description: string) => ({
  ...define(env, text.optional(), description),
  isPath: true,
});
export const shared = <Value>(env: string, schema: z.ZodType<Value>, description: string) => ({
  ...define(env, schema, description),
  isShared: true,
});
export const secret = <Value>(
  env: string,
  schema: z.ZodType<Value>,
  description: string,
  fromFile?: Definition['fromFile'],
) => ({ ...define(env, schema, description), secret: true, fromFile });
