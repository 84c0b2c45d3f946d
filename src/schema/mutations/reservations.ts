import { networks } from '../../asm/resources/network.js';
import { refusal } from '../../asm/workflows/problems.js';
import { releaseAddresses, reserveAddresses } from '../../asm/workflows/reservations.js';
import { refIdAt } from '../ids.js';
import { mutation } from './declare/mutation.js';
import { ActionPayload, payloadType } from './declare/payloads.js';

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
    return reserveAddresses(client, refIdAt(networks, networkId, 'networkId'), count, usageId);
  },
});

mutation('releaseIpAddresses', {
  description: 'Frees the addresses that were reserved under a name.',
  input: (t) => ({
    usageId: t.string({ required: true, description: 'The name given to `reserveIpAddresses`.' }),
  }),
  payload: ActionPayload,
  run: ({ usageId }, { client }) => releaseAddresses(client, usageId),
});
