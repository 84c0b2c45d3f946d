import type { AsmClient } from '../../../asm/client.js';
import type { Resource } from '../../../asm/model/resource.js';
import type { Row } from '../../../asm/wire/value.js';
import { type Target, Writer } from '../../../asm/workflows/writer.js';
import { globalId, refIdAt } from '../../ids.js';
import { create } from './create.js';
import { idInput, ifUpdatedAtInput, mutation, requireObject, type Tools } from './mutation.js';
import { DeletePayload, payloadOf, type Written } from './payloads.js';
import { applySetters, inputFields, type Setters } from './setters.js';

/** Makes a `run` of a write to the object `input.id`. Where ASM does not return it, it is read. */
export const onObject =
  <Input extends Target>(
    resource: Resource,
    write: (client: AsmClient, input: Input, tools: Tools) => Promise<Row | null>,
  ) =>
  async (input: Input, tools: Tools): Promise<Written> => {
    const id = refIdAt(resource, input.id, 'id');
    const row = await write(tools.client, { ...input, id }, tools);
    return (loaders) => row ?? loaders.find(resource, id);
  };

/** Makes a `run` of a write that takes ASM's own request body. */
export const withBody =
  (post: (client: AsmClient, body: Row) => Promise<Row | null>) =>
  async ({ body }: { body?: unknown }, { client }: Tools): Promise<Written> => {
    const row = await post(client, requireObject(body, 'body'));
    return () => row;
  };

export interface Editable {
  setters: Setters;
  /** Inputs that a new object needs, and that no edit may empty. The first serves to find a new object. */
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
  prepare?: (client: AsmClient, row: Row) => void | Promise<void>,
): void {
  mutation(`update${resource.name}`, {
    description: `${description} What is left out stays as it is; null clears a value.`,
    input: (t) => ({
      ...inputFields(t, editable.setters),
      id: idInput(t),
      ...('updatedAt' in resource.fields ? { ifUpdatedAt: ifUpdatedAtInput(t) } : {}),
    }),
    payload: payloadOf(resource),
    run: onObject(resource, (client, input, tools) =>
      new Writer(client, resource).edit(input, async (row) => {
        await prepare?.(client, row);
        await applyInput(row, { ...input }, editable, tools);
      }),
    ),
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
      const id = refIdAt(resource, input.id, 'id');
      await new Writer(client, resource).remove(id);
      return globalId(resource, id, client.appliance.key);
    },
  });
}
