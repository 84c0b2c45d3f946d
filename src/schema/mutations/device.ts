import { requireFeature } from '../../asm/features.js';
import { pathTo } from '../../asm/paths.js';
import { credentials } from '../../asm/resources/credential.js';
import { devices } from '../../asm/resources/device.js';
import { jsonBody, type WireDocument } from '../../asm/wire/document.js';
import { listRows } from '../../asm/wire/lists.js';
import { workflowsOf } from '../../asm/workflows/dialects.js';
import { withAllLocks } from '../../asm/workflows/locks.js';
import { Writer } from '../../asm/workflows/writer.js';
import { builder } from '../builder.js';
import { typeOf } from '../derive/shapes.js';
import { refIdOf } from '../ids.js';
import { bodyInput, idInput, mutation, requireObject } from './declare/mutation.js';
import { payloadOf, payloadType } from './declare/payloads.js';
import { referenceSetter } from './declare/references.js';
import { inputFields, rowsFrom, settersFor } from './declare/setters.js';
import { deleteMutation, edit } from './declare/writes.js';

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
    run: async (input, tools) => {
      await requireFeature(tools.client, 'MANAGED_STATE_WRITES');
      return edit(devices, input, tools, (row) => void Object.assign(row, { state }));
    },
  });
}

mutation('runDeviceInventory', {
  description: "Has ASM read a device's inventory again.",
  input: (t) => ({ id: idInput(t) }),
  payload,
  run: async (input, tools) => {
    const { inventoryPath: path } = await workflowsOf(tools.client);
    if (!path) return edit(devices, input, tools, () => undefined);
    const id = refIdOf(devices, input.id);
    // The parameter takes a list, so an id that names nothing could name several.
    await new Writer(tools.client, devices).read(id, 'id');
    const call = { method: 'POST', path, query: [['deviceId', id]], mayBeText: true } as const;
    await tools.client.write(call, 'Doing it again does no harm.');
    return (loaders) => loaders.find(devices, id);
  },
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
  run: async (input, tools) => {
    const rows = await rowsFrom(input, 'devices', setters, required, tools);
    // The XML element around a list of devices is unknown.
    const call = { method: 'POST', path: devices.path, body: jsonBody(rows) } as const;
    return tools.client.write(
      call,
      'Look the devices up by their service tags before you try again.',
    );
  },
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
    const path = pathTo('/ManagedDevice/puppet', puppetCertName);
    const call = { method: 'PUT', path, body: jsonBody(requireObject(body, 'body')) } as const;
    await withAllLocks(client, devices, () =>
      client.write(call, 'Read the device to see whether it changed.'),
    );
    return (loaders) => loaders.optional(path);
  },
});
