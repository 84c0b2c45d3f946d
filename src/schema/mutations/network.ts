import { isIPv4 } from 'node:net';
import { networks } from '../../asm/resources/network.js';
import { asList, asRows, type Row, unwrapScalar } from '../../asm/wire/value.js';
import { type Problem, refusal, refuseIfAny } from '../../asm/workflows/problems.js';
import { builder } from '../builder.js';
import { objectAt, type Setters, settersFor, textSetter } from './declare/setters.js';
import { createMutation, deleteMutation, updateMutation } from './declare/writes.js';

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

const ADDRESSING = ['gateway', 'subnetMask', 'primaryDns', 'secondaryDns', 'dnsSuffix', 'ranges'];
const isFilled = (value: unknown) => asList(unwrapScalar(value)).length > 0;

/** `static` says whether the network has a static configuration. */
function reconcile(network: Row, input: Row): void {
  if (['static', ...ADDRESSING].every((name) => input[name] === undefined)) return;
  const given = ADDRESSING.find((name) => isFilled(input[name]));
  const isStatic =
    input.static === undefined
      ? Boolean(given) || networks.fields.static.read(network)
      : input.static;
  if (given && !isStatic)
    throw refusal('INVALID_VALUE', `Only a static network has \`${given}\`.`, given);
  if (isStatic && !Object.values(configuration(network)).some(isFilled))
    throw refusal(
      'REQUIRED',
      'A static network needs its `subnetMask` and `ranges`.',
      'subnetMask',
    );
  network.static = Boolean(isStatic);
  if (!isStatic && network.staticNetworkConfiguration) network.staticNetworkConfiguration = null;
}

const editable = { setters, required: ['name', 'type'], reconcile };

createMutation(networks, 'Creates a network.', editable, { static: false });
updateMutation(networks, 'Changes a network.', editable);
deleteMutation(networks, 'Deletes a network.');
