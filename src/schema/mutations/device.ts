import { puppetPath } from '../../asm/lookups.js';
import { credentials } from '../../asm/resources/credential.js';
import { devices } from '../../asm/resources/device.js';
import type { WireDocument } from '../../asm/wire/document.js';
import { listRows } from '../../asm/wire/lists.js';
import {
  addDevices,
  runInventory,
  settingState,
  updatePuppetDevice,
} from '../../asm/workflows/inventory.js';
import { builder } from '../builder.js';
import { typeOf } from '../derive/shapes.js';
import { bodyInput, idInput, mutation, requireObject } from './declare/mutation.js';
import { payloadOf, payloadType } from './declare/payloads.js';
import { referenceSetter } from './declare/references.js';
import { inputFields, rowsFrom, settersFor } from './declare/setters.js';
import { deleteMutation, onObject } from './declare/writes.js';

const payload = payloadOf(devices);
const Device = typeOf(devices);

for (const [name, state, description] of [
  ['manageDevice', 'DISCOVERED', 'Lets ASM manage a device again.'],
  ['unmanageDevice', 'UNMANAGED', 'Keeps a device listed, but has ASM leave it alone.'],
] as const) {
  mutation(name, {
    description: `${description} Not on PowerFlex Manager 4 or later.`,
    input: (t) => ({ id: idInput(t) }),
    payload,
    run: onObject(devices, settingState(state)),
  });
}

mutation('runDeviceInventory', {
  description: "Has ASM read a device's inventory again.",
  input: (t) => ({ id: idInput(t) }),
  payload,
  run: onObject(devices, runInventory),
});

deleteMutation(devices, 'Removes a device from the inventory.', 'removeDevice');

const setters = {
  ...settersFor(
    devices,
    'refId',
    'name',
    'serviceTag',
    'ipAddress',
    'deviceType',
    'model',
    'manufacturer',
  ),
  credentialId: referenceSetter(credentials, 'credId', 'What ASM is to log in to it with.'),
};
const required = ['serviceTag', 'ipAddress', 'deviceType'];

const NewDeviceInput = builder.inputRef<object>('NewDeviceInput').implement({
  description: 'A device to enter in the inventory.',
  fields: (t) => inputFields(t, setters, required),
});

mutation('addDevices', {
  description:
    'Enters devices in the inventory without a discovery. ASM reports only the first that it refuses.',
  input: (t) => ({
    devices: t.field({ type: [NewDeviceInput], required: true, description: 'The devices.' }),
  }),
  payload: payloadType<WireDocument>(
    'AddDevicesPayload',
    'The outcome of adding devices.',
    (t) => ({
      devices: t.field({
        type: [Device],
        description: 'The devices as ASM returned them.',
        resolve: ({ result }) => result && listRows(result),
      }),
    }),
  ),
  run: async (input, tools) =>
    addDevices(tools.client, await rowsFrom(input, 'devices', setters, required, tools)),
});

mutation('updatePuppetDevice', {
  description:
    "Changes the device with a Puppet certificate name. It takes ASM's own request body as JSON. The method is inferred.",
  input: (t) => ({
    puppetCertName: t.string({ required: true, description: 'The certificate name.' }),
    ...bodyInput(t, 'request body'),
  }),
  payload,
  run: async ({ puppetCertName, body }, { client }) => {
    await updatePuppetDevice(client, puppetCertName, requireObject(body, 'body'));
    return (loaders) => loaders.optional(puppetPath(puppetCertName));
  },
});
