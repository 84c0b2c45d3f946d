import { isIPv4 } from 'node:net';
import { at, text } from '../../asm/model/fields.js';
import { networks } from '../../asm/resources/network.js';
import { listItems } from '../../asm/wire/lists.js';
import { asRows, type Row, unwrapScalar } from '../../asm/wire/value.js';
import { type Problem, refusal, refuseIfAny } from '../../asm/workflows/problems.js';
import { builder } from '../builder.js';
import { refIdOf } from '../support/ids.js';
import { mutation } from '../support/mutation.js';
import { ActionPayload, payloadType } from '../support/payloads.js';
import { objectAt, type Setters, settersFor, textSetter } from '../support/setters.js';
import { createMutation, deleteMutation, updateMutation } from '../support/writes.js';

const configuration = (network: Row) => objectAt(network, 'staticNetworkConfiguration');

const IpRangeInput = builder.inputType('IpRangeInput', {
  description: 'Addresses that ASM may hand out.',
  fields: (t) => ({
    startIp: t.string({ required: true, description: 'The first IPv4 address.' }),
    endIp: t.string({ required: true, description: 'The last IPv4 address.' }),
  }),
});

function setRanges(network: Row, given: unknown): void {
  const ranges = asRows(given);
  refuseIfAny(
    ranges.flatMap((range, index) =>
      ['startIp', 'endIp'].flatMap((name): Problem[] =>
        isIPv4(String(range[name]))
          ? []
          : [
              {
                code: 'INVALID_VALUE',
                message: `\`${name}\` is not an IPv4 address.`,
                path: [String(index), name],
              },
            ],
      ),
    ),
  );
  const old = asRows(configuration(network).ipRange);
  // A range that stays keeps its id, to which ASM may have tied reservations.
  configuration(network).ipRange = ranges.map(
    ({ startIp, endIp }) =>
      old.find(
        (range) =>
          unwrapScalar(range.startingIp) === startIp && unwrapScalar(range.endingIp) === endIp,
      ) ?? {
        startingIp: startIp,
        endingIp: endIp,
      },
  );
}

const setters: Setters = {
  ...settersFor(networks, 'name', 'description', 'type', 'vlanId', 'static'),
  gateway: textSetter('gateway', 'The gateway of a static network.', configuration),
  subnetMask: textSetter('subnet', 'The dotted mask of a static network.', configuration),
  primaryDns: textSetter('primaryDns', 'The first DNS server of a static network.', configuration),
  secondaryDns: textSetter(
    'secondaryDns',
    'The second DNS server of a static network.',
    configuration,
  ),
  dnsSuffix: textSetter('dnsSuffix', 'The DNS suffix of a static network.', configuration),
  ranges: {
    field: (t) =>
      t.field({ type: [IpRangeInput], description: 'All the address ranges of a static network.' }),
    set: setRanges,
  },
};
const editable = { setters, required: ['name', 'type'] };

createMutation(networks, 'Creates a network.', editable, { static: false });
updateMutation(networks, 'Changes a network.', editable);
deleteMutation(networks, 'Deletes a network.');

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
    return () => (reply.value === undefined ? null : listItems(reply).map(addressIn));
  },
});

/** That the entries are plain text is inferred. */
const addressIn = (entry: unknown) => address.read({ entry }) ?? '';
const address = text((row) => at(row.entry, 'ipAddress') ?? row.entry, 'A reserved address.');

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
