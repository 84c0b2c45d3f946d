import { readOrNull } from '../../../asm/model/fields.js';
import { idOf, type Resource } from '../../../asm/model/resource.js';
import type { Row } from '../../../asm/wire/value.js';
import { Writer } from '../../../asm/workflows/writer.js';
import { badResponse } from '../../../base/errors.js';
import type { Loaders } from '../../../loaders/loaders.js';
import type { Tools } from './mutation.js';
import type { Written } from './payloads.js';

/** Wider than any gap between our clock and ASM's that goes uncorrected. */
const CLOCK_SLACK_MS = 60_000;

/**
 * Posts a new object. If ASM's reply does not hold it, the list is searched for a new row with
 * the same `key`. Names are seldom reused, so the creation date tells old from new. Other keys
 * often are, so the rows that already have that key are noted before the write.
 */
export async function create(
  resource: Resource,
  row: Row,
  key: string,
  { client, loaders }: Tools,
  options?: Parameters<Writer['create']>[1],
): Promise<Written> {
  const read = (name: string, of: Row) => {
    const field = resource.fields[name];
    return field ? readOrNull<unknown>(field, of) : null;
  };
  const alike = async ({ lists }: Loaders) =>
    (await lists.all(resource)).filter(lists.pace, (other) => read(key, other) === read(key, row));
  const older = new Set(
    /name$|^label$/.test(key) ? [] : (await alike(loaders)).map((other) => idOf(resource, other)),
  );
  const since = Date.now() + client.appliance.channel.clockOffsetMs - CLOCK_SLACK_MS;
  const isNew = (other: Row) =>
    !older.has(idOf(resource, other)) && Number(read('createdAt', other) ?? since) >= since;

  const made = await new Writer(client, resource).create(row, options);
  return async (afterwards) => {
    const [found, ...others] = made ? [made] : (await alike(afterwards)).filter(isNew);
    if (found && others.length === 0) return found;
    throw badResponse(
      `ASM created the ${resource.name} but did not return it, and lists ${found ? 'several new ones' : 'no new one'} with this ${key}.`,
    );
  };
}
