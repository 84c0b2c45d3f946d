import { at, text } from '../../asm/model/fields.js';
import { networks } from '../../asm/resources/network.js';
import { listItems } from '../../asm/wire/lists.js';
import { refusal } from '../../asm/workflows/problems.js';
import { refIdOf } from '../ids.js';
import { mutation } from './declare/mutation.js';
import { ActionPayload, payloadType } from './declare/payloads.js';

/** That the entries are plain text is inferred. */
const address = text((row) => at(row.entry, 'ipAddress') ?? row.entry, 'A reserved address.');

function usageParameter(usageId: string) {
  if (usageId.trim() === '') throw refusal('REQUIRED', '`usageId` cannot be empty.', 'usageId');
  return ['usageGUID', usageId] as const;
}

mutation('reserveIpAddresses', {
  description: 'Reserves addresses of a static network.',
  input: (t) => ({
    networkId: t.id({ required: true, description: 'The network.' }),
    count: t.int({ required: true, description: 'How many.' }),
    usageId: t.string({
      required: true,
      description: 'A name of your choice, by which to release them.',
    }),
  }),
  payload: payloadType<() => string[] | null>(
    'ReserveIpAddressesPayload',
    'The outcome of a reservation.',
    (t) => ({
      addresses: t.stringList({
        description:
          'The reserved addresses. Null if ASM sends no body, as its guide says it does.',
        resolve: ({ result }) => result?.(),
      }),
    }),
  ),
  run: async ({ networkId, count, usageId }, { client }) => {
    if (count < 1) throw refusal('OUT_OF_RANGE', '`count` must be 1 or more.', 'count');
    const query = [
      ['networkId', refIdOf(networks, networkId)],
      ['numberToReserve', String(count)],
      usageParameter(usageId),
    ] as const;
    const hint = 'Release the addresses of this usageId before you try again.';
    const reply = await client.write(
      { method: 'PUT', path: '/Network/ipAddress/assign', query },
      hint,
    );
    return () =>
      reply.value === undefined
        ? null
        : listItems(reply).flatMap((entry) => address.read({ entry }) ?? []);
  },
});

mutation('releaseIpAddresses', {
  description: 'Frees the addresses that were reserved under a name.',
  input: (t) => ({
    usageId: t.string({ required: true, description: 'The name given to `reserveIpAddresses`.' }),
  }),
  payload: ActionPayload,
  run: ({ usageId }, { client }) =>
    client.write(
      { method: 'PUT', path: '/Network/ipAddress/release', query: [usageParameter(usageId)] },
      'Releasing them again does no harm.',
    ),
});
