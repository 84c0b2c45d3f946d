import type { AsmClient } from '../client.js';
import { at, text } from '../model/fields.js';
import { networks } from '../resources/network.js';
import { listItems } from '../wire/lists.js';
import { refusal } from './problems.js';
import { listsOf, rowsOf } from './touches.js';

/** That the entries are plain text is inferred. */
const address = text((row) => at(row.entry, 'ipAddress') ?? row.entry, 'A reserved address.');

function usageParameter(usageId: string) {
  if (usageId.trim() === '') throw refusal('REQUIRED', '`usageId` cannot be empty.', 'usageId');
  return ['usageGUID', usageId] as const;
}

/** The reply is decoded later, so that one that cannot be read does not hide that the write was done. */
export async function reserveAddresses(
  client: AsmClient,
  networkId: string,
  count: number,
  usageId: string,
): Promise<() => string[] | null> {
  const query = [
    ['networkId', networkId],
    ['numberToReserve', String(count)],
    usageParameter(usageId),
  ] as const;
  const reply = await client.write(
    { method: 'PUT', path: '/Network/ipAddress/assign', query },
    'Release the addresses of this usageId before you try again.',
    rowsOf(networks, [networkId]),
    [{ resource: networks, refId: networkId }],
  );
  return () =>
    reply.value === undefined
      ? null
      : listItems(reply).flatMap((entry) => address.read({ entry }) ?? []);
}

export const releaseAddresses = (client: AsmClient, usageId: string) =>
  client.write(
    { method: 'PUT', path: '/Network/ipAddress/release', query: [usageParameter(usageId)] },
    'Releasing them again does no harm.',
    listsOf(networks),
  );
