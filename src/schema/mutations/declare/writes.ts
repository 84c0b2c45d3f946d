import type { Resource } from '../../../asm/model/resource.js';
import type { Row } from '../../../asm/wire/value.js';
import { type EditOptions, Writer } from '../../../asm/workflows/writer.js';
import { globalId, refIdOf } from '../../ids.js';
import { create } from './create.js';
import { idInput, ifUpdatedAtInput, mutation, requireObject, type Tools } from './mutation.js';
import { DeletePayload, payloadOf, type Written } from './payloads.js';
import { applySetters, inputFields, type Setters } from './setters.js';

export interface EditInput {
  id: string;
  ifUpdatedAt?: number | null | undefined;
}

/** Reads an object fresh, changes it and sends it back. */
export async function edit(
  resource: Resource,
  input: EditInput,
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

/** Runs a write that posts ASM's own request body, and gets an object of `resource` back. */
export const postBody =
  (resource: Resource, path: string) =>
  async ({ body }: { body?: unknown }, { client }: Tools): Promise<Written> => {
    const row = await new Writer(client, resource).create(requireObject(body, 'body'), {
      format: 'json',
      path,
    });
    return () => row;
  };

export interface Editable {
  setters: Setters;
  /** Inputs that a new one needs, and that no edit may empty. A new one is known by the first. */
  required: readonly string[];
  /** Brings what the inputs did not name in step with them, or refuses inputs that clash. */
  reconcile?(row: Row, input: Row): void;
}

export async function applyInput(
  row: Row,
  input: Row,
  { setters, required, reconcile }: Editable,
  tools: Tools,
): Promise<void> {
  await applySetters(row, input, setters, required, tools);
  reconcile?.(row, input);
}

export function createMutation(
  resource: Resource,
  description: string,
  editable: Editable,
  defaults: Row = {},
): void {
  const { setters, required } = editable;
  mutation(`create${resource.name}`, {
    description,
    input: (t) => inputFields(t, setters, required),
    payload: payloadOf(resource),
    run: async (input, tools) => {
      const row = structuredClone(defaults);
      await applyInput(row, input, editable, tools);
      return create(resource, row, required[0] ?? '', tools);
    },
  });
}

export function updateMutation(
  resource: Resource,
  description: string,
  editable: Editable,
  prepare?: (row: Row, tools: Tools) => void,
): void {
  mutation(`update${resource.name}`, {
    description: `${description} What is left out stays as it is; null clears a value.`,
    input: (t) => ({
      ...inputFields(t, editable.setters),
      id: idInput(t),
      ...('updatedAt' in resource.fields ? { ifUpdatedAt: ifUpdatedAtInput(t) } : {}),
    }),
    payload: payloadOf(resource),
    run: (input, tools) =>
      edit(resource, input, tools, (row) => {
        prepare?.(row, tools);
        return applyInput(row, input, editable, tools);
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
