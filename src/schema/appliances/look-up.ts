import type { Resource } from '../../asm/model/resource.js';
import type { Row } from '../../asm/wire/value.js';
import { badInput } from '../../base/errors.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Loaders } from '../../loaders/loaders.js';
import type { Context } from '../context.js';
import { across, type Part } from './across.js';
import { fromAppliance } from './origin.js';

type Find = (loaders: Loaders) => MaybePromise<Row | null>;

export const ambiguous = (what: string, contexts: readonly Context[]) =>
  badInput(
    `Several appliances have ${what}: ${contexts.map(({ appliance }) => appliance).join(', ')}. Name one with \`appliance\`, or give a global id.`,
  );

/** The one appliance that has a row, with that row. `what` is for the error if several have. */
export async function soleHit(
  context: Context,
  what: string,
  find: Find,
): Promise<Part<Row> | undefined> {
  const parts = await across(context.appliances, ({ loaders }) => find(loaders));
  const hits = parts.filter((part): part is Part<Row> => part.value !== null);
  if (hits.length > 1)
    throw ambiguous(
      what,
      hits.map((hit) => hit.context),
    );
  return hits[0];
}

/** Finds one row wherever it is. The mirrors' misses are checked against ASM only if all miss. */
export async function findOne(
  context: Context,
  resources: readonly Resource[],
  what: string,
  find: Find,
): Promise<Row | null> {
  if (!context.isSpanning) return context.loaders.confirming(resources, find);
  const hit =
    (await soleHit(context, what, find)) ??
    (await soleHit(context, what, (loaders) => loaders.confirmMiss(resources, find)));
  return hit ? fromAppliance(hit.context.appliance, hit.value) : null;
}
