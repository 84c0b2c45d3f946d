import { pathTo } from '../../asm/paths.js';
import { credentials } from '../../asm/resources/credential.js';
import { devices } from '../../asm/resources/device.js';
import type { WireDocument } from '../../asm/wire/document.js';
import { listRows } from '../../asm/wire/lists.js';
import { asRows, type Row } from '../../asm/wire/value.js';
import { type Problem, refusal, refuseIfAny } from '../../asm/workflows/problems.js';
import { inTurnWithAll } from '../../asm/workflows/turns.js';
import { builder } from '../builder.js';
import { typeOf } from '../derive/shapes.js';
import { bodyInput, idInput, mutation, requireObject } from './declare/mutation.js';
import { ActionPayload, payloadOf, payloadType } from './declare/payloads.js';
import { inputFields, referenceSetter, setterProblems, settersFor } from './declare/setters.js';
import { deleteMutation, edit } from './declare/writes.js';

const payload = payloadOf(devices);
const Device = typeOf(devices);

for (const [name, change, description] of [
  ['manageDevice', { state: 'DISCOVERED' }, 'Lets ASM manage a device again.'],
  ['unmanageDevice', { state: 'UNMANAGED' }, 'Keeps a device listed, but has ASM leave it alone.'],
  [
    'runDeviceInventory',
    {},
    "Has ASM read a device's inventory again, by sending it back unchanged.",
  ],
] as const) {
  mutation(name, {
    description,
    input: (t) => ({ id: idInput(t) }),
    payload,
    run: (input, tools) => edit(devices, input, tools, (row) => void Object.assign(row, change)),
  });
}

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

const jsonBody = (value: unknown): WireDocument => ({ format: 'json', root: '', value });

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
    if (input.devices.length === 0)
      throw refusal('REQUIRED', 'Name at least one device.', 'devices');
    const rows: Row[] = [];
    const problems: Problem[] = [];
    for (const [index, given] of asRows(input.devices).entries()) {
      const row = {};
      const found = await setterProblems(row, given, setters, required, tools);
      problems.push(
        ...found.map((problem) => ({
          ...problem,
          path: ['devices', String(index), ...(problem.path ?? [])],
        })),
      );
      rows.push(row);
    }
    refuseIfAny(problems);
    // The XML element around a list of devices is unknown.
    const call = { method: 'POST', path: devices.path, body: jsonBody(rows) } as const;
    return tools.client.write(
      call,
      'Look the devices up by their service tags before you try again.',
    );
  },
});

mutation('updateFirmware', {
  description:
    "Updates the firmware of real devices. It takes ASM's own request body as JSON. No way to follow the job is established; watch `Device.compliance`.",
  input: (t) => bodyInput(t, 'FirmwareUpdateRequest'),
  payload: ActionPayload,
  run: ({ body }, { client }) =>
    client.write(
      {
        method: 'PUT',
        path: '/ManagedDevice/firmware',
        body: jsonBody(requireObject(body, 'body')),
      },
      "Check ASM's jobs page, and the devices' state, before you try again.",
    ),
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
    await inTurnWithAll(client, devices, () =>
      client.write(call, 'Read the device to see whether it changed.'),
    );
    return (loaders) => loaders.optional(path);
  },
});
