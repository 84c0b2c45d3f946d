import { requireFeature } from '../../asm/features.js';
import type { Resource } from '../../asm/model/resource.js';
import { pathTo } from '../../asm/paths.js';
import { addOnModules } from '../../asm/resources/add-on-module.js';
import { firmwareRepositories } from '../../asm/resources/firmware.js';
import { osRepositories } from '../../asm/resources/os-repository.js';
import { jsonBody } from '../../asm/wire/document.js';
import { withLock } from '../../asm/workflows/locks.js';
import { Writer } from '../../asm/workflows/writer.js';
import { refIdOf } from '../ids.js';
import { idInput, mutation } from './declare/mutation.js';
import { ActionPayload, payloadOf } from './declare/payloads.js';
import {
  applySetters,
  inputFields,
  type Setters,
  settersFor,
  textSetter,
} from './declare/setters.js';
import { createMutation, deleteMutation, edit, updateMutation } from './declare/writes.js';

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
      return new Writer(tools.client, resource).create(row, {
        path: `${resource.path}/connection`,
      });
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
  run: async (input, { client }) => {
    const id = refIdOf(firmwareRepositories, input.id);
    const path = `${pathTo(firmwareRepositories.path, id)}/allowunsignedfile`;
    await requireFeature(client, 'CATALOG_APPROVAL');
    await withLock(client, firmwareRepositories, id, async () => {
      await new Writer(client, firmwareRepositories).read(id, 'id');
      await client.write(
        { method: 'PUT', path, body: jsonBody({}) },
        "Read the repository's state.",
      );
    });
    return (loaders) => loaders.find(firmwareRepositories, id);
  },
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
  run: (input, tools) =>
    edit(osRepositories, input, tools, () => undefined, { query: [['sync', 'true']] }),
});

createMutation(addOnModules, 'Adds an add-on module. The path is inferred.', {
  required: ['uploadUrl'],
  setters: { uploadUrl: textSetter('uploadUrl', 'Where ASM is to fetch it.') },
});
