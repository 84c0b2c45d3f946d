import { hasCode, hasStatus } from '../../base/errors.js';
import type { AsmClient } from '../client.js';
import { productOf } from '../features.js';
import { readOrNull } from '../model/fields.js';
import { idOf, type Resource } from '../model/resource.js';
import { pathTo, type QueryParameters } from '../paths.js';
import type { Touched } from '../touch.js';
import type { WireDocument } from '../wire/document.js';
import { itemRow } from '../wire/lists.js';
import { type Format, isRow, type Row } from '../wire/value.js';
import { withLock } from './locks.js';
import { notFound, Refusal, refusal } from './problems.js';
import { merged, touchedByCreate, touchedByDelete, touchedByEdit } from './touches.js';

/** The object that a write is aimed at. */
export interface Target {
  id: string;
  /** Refuse unless this is still when the object was last changed, in epoch milliseconds. */
  ifUpdatedAt?: number | null | undefined;
}

interface EditOptions {
  query?: QueryParameters;
  /** Where to send it, if not where it was read. */
  path?: string;
  method?: 'PUT' | 'POST';
  /** What it may change beyond an ordinary edit. */
  alsoTouches?: Touched;
  /** Called, still under the lock, once ASM has or may have taken the write. */
  onSent?: (sent: Row, reply: Row | null) => void;
}

interface CreateOptions {
  format?: Format | undefined;
  path?: string | undefined;
  /** Replaces what a create of this resource touches. */
  touched?: Touched;
}

export type Change = (row: Row) => void | Promise<void>;

function checkFresh(resource: Resource, row: Row, expected: number): void {
  const dateOf = (name: string) => {
    const field = resource.fields[name];
    return field?.kind === 'date' ? readOrNull(field, row) : null;
  };
  const actual = dateOf('updatedAt') ?? dateOf('createdAt');
  if (actual === expected) return;
  if (actual === null) {
    throw refusal(
      'INVALID_VALUE',
      `ASM gives no date for this ${resource.name}. Leave ifUpdatedAt out.`,
      'ifUpdatedAt',
    );
  }
  throw refusal(
    'STALE',
    `The ${resource.name} was last changed at ${new Date(actual).toISOString()}. Read it again.`,
    'ifUpdatedAt',
  );
}

/** Creates, edits and deletes the objects of one resource. An edit sends back every property that it read. */
export class Writer {
  constructor(
    private readonly client: AsmClient,
    private readonly resource: Resource,
  ) {}

  /** The object as ASM has it now, with its secrets. It is not shared, so the caller may change it. */
  async read(
    id: string,
    inputName: string,
    query: QueryParameters = [],
  ): Promise<WireDocument<Row>> {
    const { client, resource } = this;
    try {
      const document = await client.readExactly({
        method: 'GET',
        path: pathTo(resource.path, id),
        query,
        accept: this.format,
      });
      const value = itemRow(document);
      const format = resource.writesXml ? 'xml' : document.format;
      if (value && idOf(resource, value) === id)
        return { format, root: document.root || resource.xmlRoot, value };
    } catch (error) {
      if (!hasStatus(error, ...resource.absentStatuses)) throw error;
    }
    throw new Refusal([notFound(resource.name, id, inputName)]);
  }

  /** Resolves with the changed object, if ASM's reply holds it. */
  edit(
    { id, ifUpdatedAt }: Target,
    change: Change,
    options: EditOptions = {},
  ): Promise<Row | null> {
    const { client, resource } = this;
    const { query = [], path = pathTo(resource.path, id), method = 'PUT', onSent } = options;
    return withLock(client, resource, id, async () => {
      (await productOf(client)).requireCall(method, path);
      const body = await this.read(id, 'id');
      if (typeof ifUpdatedAt === 'number') checkFresh(resource, body.value, ifUpdatedAt);
      const before = touchedByEdit(resource, id, body.value);
      await change(body.value);
      const after = touchedByEdit(resource, id, body.value);
      const touched = merged(before, after, options.alsoTouches ?? []);
      const call = { method, path, query, body };
      const hint = `Read the ${resource.name} ${id} to see whether it changed.`;
      const reply = await client
        .write(call, hint, touched, [{ resource, refId: id }])
        .catch((error) => {
          if (hasCode(error, 'ASM_OUTCOME_UNKNOWN')) onSent?.(body.value, null);
          throw error;
        });
      const row = this.rowIn(reply);
      const changed = row && idOf(resource, row) === id ? row : null;
      onSent?.(body.value, changed);
      return changed;
    });
  }

  /** Sends an object back unchanged, which is how ASM is asked for several actions. */
  resend(target: Target, options?: EditOptions): Promise<Row | null> {
    return this.edit(target, () => undefined, options);
  }

  /** Resolves with the new object, if ASM's reply holds it. */
  async create(
    value: Row,
    { format = this.format, path = this.resource.path, touched }: CreateOptions = {},
  ): Promise<Row | null> {
    const body = { format, root: this.resource.xmlRoot, value };
    const hint = `List every ${this.resource.name} and look for the new one before you try again.`;
    const touches = touched ?? touchedByCreate(this.resource, value);
    const aims = touches.length === 0 ? [] : [{ resource: this.resource }];
    return this.rowIn(await this.client.write({ method: 'POST', path, body }, hint, touches, aims));
  }

  async remove(id: string, query: QueryParameters = []): Promise<void> {
    const { client, resource } = this;
    const path = pathTo(resource.path, id);
    const hint = `Read the ${resource.name} ${id} to see whether it still exists.`;
    await withLock(client, resource, id, () =>
      client.write({ method: 'DELETE', path, query }, hint, touchedByDelete(resource, id), [
        { resource, refId: id },
      ]),
    );
  }

  get format() {
    return this.resource.writesXml ? 'xml' : this.client.appliance.options.format;
  }

  rowIn({ value }: WireDocument): Row | null {
    return isRow(value) && readOrNull(this.resource.fields.refId, value) ? value : null;
  }
}

/** A write that posts ASM's own request body as JSON, and may get an object of `resource` back. */
export const posting = (resource: Resource, path: string) => (client: AsmClient, body: Row) =>
  new Writer(client, resource).create(body, { format: 'json', path, touched: 'all' });
