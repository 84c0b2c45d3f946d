import type { Resource } from '../../../asm/model/resource.js';
import { networks } from '../../../asm/resources/network.js';
import { asList, asRows, isRow, type Row, unwrapScalar } from '../../../asm/wire/value.js';
import { notFound, Refusal, refuseIfAny } from '../../../asm/workflows/problems.js';
import type { FindNetwork } from '../../../asm/workflows/resolved-values.js';
import { refIdAt } from '../../ids.js';
import type { Tools } from './mutation.js';
import type { Setter } from './setters.js';

// Inputs that name other objects, which must exist.

async function requireRow(resource: Resource, id: unknown, { loaders }: Tools): Promise<Row> {
  const row = await loaders.find(resource, refIdAt(resource, String(id)));
  if (row) return row;
  throw new Refusal([notFound(resource.name, id)]);
}

/** The rows for a list of ids, each once. */
export async function requireRows(
  resource: Resource,
  given: unknown,
  { loaders }: Tools,
): Promise<Row[]> {
  const ids = asList(given).map((id, index) => refIdAt(resource, String(id), String(index)));
  const found = await Promise.all(ids.map((id) => loaders.find(resource, id)));
  refuseIfAny(
    ids.flatMap((id, index) => (found[index] ? [] : notFound(resource.name, id, String(index)))),
  );
  return [...new Set(found)].filter(isRow);
}

/** Finds the networks that parameters name. A template's own list spares the call. */
export const networkFinder =
  ({ loaders }: Tools) =>
  (template: Row): FindNetwork =>
  async (id) =>
    asRows(template.networks).find((copy) => unwrapScalar(copy.id) === id) ??
    loaders.find(networks, id);

export const referenceSetter = (
  resource: Resource,
  property: string,
  description: string,
): Setter => ({
  field: (t, required) => t.id({ required, description }),
  set: async (row, id, tools) => {
    row[property] =
      id === null ? null : resource.fields.refId.read(await requireRow(resource, id, tools));
  },
});
