import { createHash } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { AsmClient } from '../asm/client.js';
import { Collection } from '../asm/collection.js';
import { readOrNull } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import { complianceReports } from '../asm/resources/compliance.js';
import { ENTITIES } from '../asm/resources/index.js';
import type { Row } from '../asm/wire/value.js';
import { readAll } from '../scan/read-all.js';

export const LISTS: readonly Resource[] = [
  ...ENTITIES.filter(({ listed }) => listed),
  complianceReports,
];

const strays = new WeakSet<Row>();

/** Holds the place of a list's entry that is no object, so that the offsets of the others stay. */
export function stray(entry: unknown): Row {
  const row = { entry };
  strays.add(row);
  return row;
}

/** The gateway refuses a list with a row that has no id. Here such a row is known by its content. */
function tolerant(resource: Resource): Resource {
  const { refId } = resource.fields;
  const read = (row: Row) =>
    readOrNull(refId, row) || createHash('sha256').update(JSON.stringify(row)).digest('hex');
  return { ...resource, fields: { ...resource.fields, refId: { ...refId, read } } };
}

/** Every row of a list, as full as the list gives it. */
export async function* rowsOf(client: AsmClient, resource: Resource): AsyncGenerator<Row[]> {
  const list = new Collection(client, tolerant(resource));
  const chunks = readAll(list, { parameters: [], full: true });
  for (let step = await chunks.next(); !step.done; ) {
    // The appliance prepares the next chunk while this one is scrubbed.
    const next = chunks.next();
    await Promise.race([next.catch(() => {}), setTimeout(1)]);
    yield step.value.filter((row) => !strays.has(row));
    step = await next;
  }
}
