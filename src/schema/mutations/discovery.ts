import { isIPv4 } from 'node:net';
import { credentials } from '../../asm/resources/credential.js';
import { deviceGroups } from '../../asm/resources/device-group.js';
import { discoveries } from '../../asm/resources/discovery.js';
import type { Row } from '../../asm/wire/value.js';
import {
  discoverRanges,
  startChassisDiscovery,
  startDiscovery,
} from '../../asm/workflows/inventory.js';
import type { Started } from '../../asm/workflows/jobs.js';
import { refusal } from '../../asm/workflows/problems.js';
import { builder } from '../builder.js';
import { typeOf } from '../derive/shapes.js';
import { bodyInput, mutation } from './declare/mutation.js';
import { payloadOf, payloadType } from './declare/payloads.js';
import { referenceSetter } from './declare/references.js';
import { inputFields, rowsFrom, type Setter, textSetter } from './declare/setters.js';
import { deleteMutation, withBody } from './declare/writes.js';
import { jobFields } from './job-payload.js';

for (const [name, start, summary] of [
  ['startDiscovery', startDiscovery, 'Has ASM search a range of addresses for devices.'],
  [
    'startChassisDiscovery',
    startChassisDiscovery,
    'Has ASM search for chassis. The method is inferred, and ASM may return no discovery.',
  ],
] as const) {
  mutation(name, {
    description: `${summary} It takes ASM's own request body as JSON. Follow it with \`discoveryChanged\`.`,
    input: (t) => bodyInput(t, 'DiscoveryRequest'),
    payload: payloadOf(discoveries),
    run: withBody(start),
  });
}

const address = (property: string, description: string): Setter => ({
  field: (t, required) => t.string({ required, description }),
  set: (row, value) => {
    if (value === null) return;
    if (!isIPv4(String(value))) throw refusal('INVALID_VALUE', 'That is not an IPv4 address.');
    row[property] = value;
    if (String(value).localeCompare(String(row.deviceStartIp ?? ''), 'en', { numeric: true }) < 0)
      throw refusal('OUT_OF_RANGE', '`endIp` comes before `startIp`.');
  },
});

const toggle = (property: string, description: string): Setter => ({
  field: (t) => t.boolean({ description }),
  set: (row, value) => void Object.assign(row, { [property]: value }),
});

const credential = (kind: string, what: string) =>
  referenceSetter(credentials, `device${kind}CredRef`, `The credential for ${what}.`);

const setters = {
  startIp: address('deviceStartIp', 'The first IPv4 address.'),
  endIp: address('deviceEndIp', 'The last, if there is more than one.'),
  deviceType: textSetter(
    'deviceType',
    "The appliance's word for what to look for, sent as given. The values are not established.",
  ),
  unmanaged: toggle('unmanaged', 'List what is found, but leave it alone.'),
  reserved: toggle('reserved', 'Hold what is found back from deployments.'),
  serverPoolId: referenceSetter(
    deviceGroups,
    'serverPoolId',
    'The pool for the servers that are found.',
  ),
  serverCredentialId: credential('Server', 'servers'),
  chassisCredentialId: credential('Chassis', 'chassis'),
  switchCredentialId: credential('Switch', 'switches'),
  storageCredentialId: credential('Storage', 'storage arrays'),
  vCenterCredentialId: credential('VCenter', 'vCenter'),
  scvmmCredentialId: credential('SCVMM', 'SCVMM'),
  elementManagerCredentialId: credential('EM', 'element managers'),
  bmcCredentialId: credential('BMCServer', 'servers with a BMC'),
};

const DiscoveryRangeInput = builder.inputRef<object>('DiscoveryRangeInput').implement({
  description: 'Addresses to search, and how to log in to what is there.',
  fields: (t) => inputFields(t, setters, ['startIp']),
});

const Discovery = typeOf(discoveries);

mutation('discoverDevices', {
  description:
    "Searches ranges of addresses for devices. The request is PowerFlex Manager's, and only inferred for ASM 8; if that refuses it, use `startDiscovery`.",
  input: (t) => ({
    ranges: t.field({ type: [DiscoveryRangeInput], required: true, description: 'At least one.' }),
  }),
  payload: payloadType<Started & { discovery: Row | null }>(
    'DiscoverDevicesPayload',
    'The outcome of starting a discovery.',
    (t) => ({
      discovery: t.field({
        type: Discovery,
        description: 'For `discoveryChanged`. Null if the appliance does not return it.',
        resolve: ({ result }) => result?.discovery,
      }),
      ...jobFields(t),
    }),
  ),
  run: async (input, tools) =>
    discoverRanges(tools.client, await rowsFrom(input, 'ranges', setters, ['startIp'], tools)),
});

deleteMutation(discoveries, "Deletes a discovery's record.");
