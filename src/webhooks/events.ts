import { randomUUID } from 'node:crypto';
import { at } from '../asm/model/fields.js';
import type { Resource } from '../asm/model/resource.js';
import { DEFAULT_KEY } from '../asm/resources/appliance.js';
import { devices } from '../asm/resources/device.js';
import { globalId } from '../schema/ids.js';
import type { Webhook } from '../settings/config.js';
import { typeNameOf } from '../settings/mirror.js';
import { OMITTED } from '../store/change-values.js';
import type { ChangeRecord } from '../store/history/archive.js';
import { encodeLogCursor } from '../store/history/cursor.js';

/** What is sent. Both are the same on every attempt. */
export interface WebhookEvent {
  id: string;
  body: string;
}

const MAX_BODY_BYTES = 20_000;
const MAX_NAME_LENGTH = 1000;

const timeOf = (ms: number) => new Date(ms).toISOString();
const bytesOf = (value: unknown) => Buffer.byteLength(JSON.stringify(value));

const notice = (type: string, data: object): WebhookEvent => ({
  id: `msg_${randomUUID()}`,
  body: JSON.stringify({ type, timestamp: timeOf(Date.now()), data }),
});

function payloadOf(
  resource: Resource,
  record: Omit<ChangeRecord, 'sequence'>,
  cursor: string | null,
) {
  const { appliance, kind, refId, fields, write } = record;
  const type = typeNameOf(resource);
  const values = record.values.filter(({ path }) => path !== OMITTED);
  const unrecorded = at(
    record.values.find(({ path }) => path === OMITTED),
    'after',
    'omittedValues',
  );
  const data = {
    appliance,
    type,
    kind,
    nodeId: globalId(resource, refId, appliance),
    refId,
    name: record.name?.slice(0, MAX_NAME_LENGTH) ?? null,
    notBefore: timeOf(record.notBefore),
    seenAt: timeOf(record.seenAt),
    fields,
    values: [] as unknown[],
    omittedValues: values.length + Number(unrecorded ?? 0),
    write,
    cursor,
  };
  const payload = { type: `${type}.${kind}`.toLowerCase(), timestamp: data.seenAt, data };
  let room = MAX_BODY_BYTES - bytesOf(payload);
  for (const { path, before = null, after = null } of values) {
    const bytes = bytesOf({ path, before, after }) + 1;
    if (bytes > room) continue;
    room -= bytes;
    data.values.push({ path, before, after });
    data.omittedValues -= 1;
  }
  return payload;
}

export function changeEvent(resource: Resource, record: ChangeRecord, logId: string): WebhookEvent {
  const cursor = encodeLogCursor(logId, record.sequence);
  return {
    // A store that is restored from a backup gives out sequences again, but not times.
    id: `msg_${cursor}_${record.seenAt}`,
    body: JSON.stringify(payloadOf(resource, record, cursor)),
  };
}

/** The records after `after`, up to `through`, were pruned before they could be looked at. */
export const prunedEvent = (logId: string, after: number, through: number) =>
  notice('history.pruned', { missed: through - after, cursor: encodeLogCursor(logId, through) });

export const staleEvent = (
  appliance: string,
  cause: 'APPLIANCE' | 'STORE',
  types: readonly Resource[],
  readAt: number,
) =>
  notice('appliance.stale', {
    appliance,
    cause,
    types: types.map(typeNameOf),
    readAt: readAt > 0 ? timeOf(readAt) : null,
  });

export const recoveredEvent = (appliance: string, readAt: number) =>
  notice('appliance.recovered', { appliance, readAt: timeOf(readAt) });

/** It has a change's form under a type of its own, so that no receiver acts on it. */
export function sampleEvent(webhook: Webhook): WebhookEvent {
  const { appliances, types, kinds, fields } = webhook;
  const [kind = 'CHANGED'] = kinds;
  const resource = types?.[0] ?? devices;
  const changed = kind === 'CHANGED' ? [fields?.[0] ?? 'name'] : [];
  const record = {
    appliance: appliances[0] ?? DEFAULT_KEY,
    type: resource.name,
    kind,
    refId: 'sample',
    name: 'Sample',
    notBefore: Date.now(),
    seenAt: Date.now(),
    fields: changed,
    values: changed.map((path) => ({ path, before: 'before', after: 'after' })),
    write: null,
  };
  return notice('webhook.test', { sample: true, ...payloadOf(resource, record, null).data });
}
