import type { Resource } from '../../asm/model/resource.js';
import { addOnModules } from '../../asm/resources/add-on-module.js';
import { firmwareRepositories } from '../../asm/resources/firmware.js';
import { osRepositories } from '../../asm/resources/os-repository.js';
import { approveRepository } from '../../asm/workflows/firmware.js';
import { syncOsRepository, testConnection } from '../../asm/workflows/repositories.js';
import { idInput, mutation } from './declare/mutation.js';
import { ActionPayload, payloadOf } from './declare/payloads.js';
import {
  applySetters,
  inputFields,
  type Setters,
  settersFor,
  textSetter,
} from './declare/setters.js';
import { createMutation, deleteMutation, onObject, updateMutation } from './declare/writes.js';

const password = textSetter(
  'password',
  'The password for its source, which can never be read back.',
);

function connectionTest(resource: Resource, location: string, setters: Setters): void {
  mutation(`test${resource.name}Connection`, {
    description:
      'Has ASM try to reach a source. It stores nothing, but it makes the appliance connect, so it needs write access.',
    input: (t) => inputFields(t, setters, [location]),
    payload: ActionPayload,
    run: async (input, tools) => {
      const row = {};
      await applySetters(row, input, setters, [location], tools);
      return testConnection(tools.client, resource, row);
    },
  });
}

const firmwareSource = {
  ...settersFor(firmwareRepositories, 'sourceLocation', 'username'),
  password,
};
const firmware = {
  required: ['sourceLocation'],
  setters: { ...settersFor(firmwareRepositories, 'name', 'default'), ...firmwareSource },
};

createMutation(
  firmwareRepositories,
  'Has ASM copy a firmware catalogue. Its `state` tells when that is done.',
  firmware,
);
updateMutation(
  firmwareRepositories,
  'Changes a firmware repository; `default: true` makes it the default.',
  firmware,
);
connectionTest(firmwareRepositories, 'sourceLocation', firmwareSource);

mutation('approveFirmwareRepository', {
  description:
    'Lets an unsigned catalogue that is in NEEDS_APPROVAL be used. Only on PowerFlex Manager 4 and later.',
  input: (t) => ({ id: idInput(t) }),
  payload: payloadOf(firmwareRepositories),
  run: onObject(firmwareRepositories, approveRepository),
});

const imageSource = { ...settersFor(osRepositories, 'sourcePath', 'username'), password };
const image = {
  required: ['name', 'imageType', 'sourcePath'],
  setters: { ...settersFor(osRepositories, 'name', 'imageType', 'repositoryType'), ...imageSource },
};

createMutation(
  osRepositories,
  'Has ASM copy an operating system image. Its `state` ends as AVAILABLE or ERROR.',
  image,
);
updateMutation(osRepositories, 'Changes an OS repository.', image);
deleteMutation(
  osRepositories,
  "Deletes an OS repository. The operation is known only from ASM's successor.",
);
connectionTest(osRepositories, 'sourcePath', imageSource);

mutation('syncOsRepository', {
  description: 'Has ASM copy an image from its source again.',
  input: (t) => ({ id: idInput(t) }),
  payload: payloadOf(osRepositories),
  run: onObject(osRepositories, syncOsRepository),
});

createMutation(addOnModules, 'Adds an add-on module. The path is inferred.', {
  required: ['uploadUrl'],
  setters: { uploadUrl: textSetter('uploadUrl', 'Where ASM is to fetch it.') },
});
