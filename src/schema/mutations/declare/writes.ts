import type { Resource } from '../../../asm/model/resource.js';
import type { Row } from '../../../asm/wire/value.js';
import { type EditOptions, Writer } from '../../../asm/workflows/writer.js';
import { findByField } from '../../derive/entity.js';
import { globalId, refIdOf } from '../../ids.js';
import { idInput, ifUpdatedAtInput, mutation, requireObject, type Tools } from './mutation.js';
import { DeletePayload, payloadOf, type Written } from './payloads.js';
import { applySetters, inputFields, type Setters } from './setters.js';

/** Reads an object fresh, changes it and sends it back. */
export async function edit(
  resource: Resource,
  input: { id: string; ifUpdatedAt?: number | null | undefined },
  { client }: Tools,
  change: (row: Row) => void | Promise<void>,
  options: EditOptions = {},
): Promise<Written> {
  const id = refIdOf(resource, input.id);
  const row = await new Writer(client, resource).edit(id, change, {
    ...options,
    ifUpdatedAt: input.ifUpdatedAt,
  });
  return (loaders) => row ?? loaders.find(resource, id);
}

/** Where ASM's reply does not hold the new object, it is found by its name. */
export function created(
  resource: Resource,
  row: Row | null,
  nameField?: string,
  name?: unknown,
): Written {
  return (loaders) =>
    row ??
    (nameField && typeof name === 'string'
      ? findByField(resource, nameField)(name, loaders)
      : null);
}

/** Runs a write that posts ASM's own request body, and gets an object of `resource` back. */
export const postBody =
  (resource: Resource, path: string) =>
  async ({ body }: { body?: unknown }, { client }: Tools) =>
    created(
      resource,
      await new Writer(client, resource).create(requireObject(body, 'body'), {
        format: 'json',
        path,
      }),
    );

export interface Editable {
  setters: Setters;
  /** Inputs that a new one needs, and that no edit may empty. The first is its unique name. */
  required: readonly string[];
}

export function createMutation(
  resource: Resource,
  description: string,
  { setters, required }: Editable,
  defaults: Row = {},
): void {
  mutation(`create${resource.name}`, {
    description,
    input: (t) => inputFields(t, setters, required),
    payload: payloadOf(resource),
    run: async (input, tools) => {
      const row = structuredClone(defaults);
      await applySetters(row, input, setters, required, tools);
      const [nameField = ''] = required;
      return created(
        resource,
        await new Writer(tools.client, resource).create(row),
        nameField,
        input[nameField],
      );
    },
  });
}

export function updateMutation(
  resource: Resource,
  description: string,
  { setters, required }: Editable,
  prepare?: (row: Row) => void,
): void {
  mutation(`update${resource.name}`, {
    description: `${description} What is left out stays as it is; null clears a value.`,
    input: (t) => ({
      ...inputFields(t, setters),
      id: idInput(t),
      ...('updatedAt' in resource.fields ? { ifUpdatedAt: ifUpdatedAtInput(t) } : {}),
    }),
    payload: payloadOf(resource),
    run: (input, tools) =>
      edit(resource, input, tools, (row) => {
        prepare?.(row);
        return applySetters(row, input, setters, required, tools);
      }),
  });
}

export function deleteMutation(
  resource: Resource,
  description: string,
  name = `delete${resource.name}`,
): void {
  mutation(name, {
    description,
    input: (t) => ({ id: idInput(t) }),
    payload: DeletePayload,
    run: async (input, { client }) => {
      const id = refIdOf(resource, input.id);
      await new Writer(client, resource).remove(id);
      return globalId(resource, id);
    },
  });
}
