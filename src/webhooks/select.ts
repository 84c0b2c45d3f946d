import type { Resource } from '../asm/model/resource.js';
import { ENTITIES } from '../asm/resources/index.js';
import type { Webhook } from '../settings/config.js';
import type { Archive, ChangeRecord } from '../store/history/archive.js';
import { decodeRow } from '../store/history/row-codec.js';

/** The records within a webhook's limits. Its filter sees each row as that change left it. */
export async function select(
  { appliances, types = ENTITIES, kinds, fields, filters }: Webhook,
  records: readonly ChangeRecord[],
  archive: Archive,
): Promise<{ resource: Resource; record: ChangeRecord }[]> {
  const named = records.flatMap((record) => {
    const resource = types.find(({ name }) => name === record.type);
    const hasField =
      record.kind !== 'CHANGED' || !fields || record.fields.some((name) => fields.includes(name));
    const isWanted = appliances.includes(record.appliance) && kinds.includes(record.kind);
    return resource && hasField && isWanted ? { resource, record } : [];
  });
  if (filters.size === 0 || named.length === 0) return named;
  const versions = await archive.rowsOf(named.map(({ record }) => record));
  return named.filter(({ resource, record }, index) => {
    const version = versions[index];
    // What cannot be tested is sent: an event too many does less harm than one too few.
    if (!version) return true;
    // A version holds its first and its latest volatile values. Only a removal saw the latest.
    const at = record.kind === 'REMOVED' ? undefined : 0;
    return filters.get(resource)?.(decodeRow(resource, version, at), record.appliance);
  });
}
