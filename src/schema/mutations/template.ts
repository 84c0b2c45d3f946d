import { templates } from '../../asm/resources/template.js';
import type { Row } from '../../asm/wire/value.js';
import {
  copyOfTemplate,
  publishTemplate,
  refreshComponents,
  uploadTemplate,
} from '../../asm/workflows/templates.js';
import { refIdAt } from '../ids.js';
import { create } from './declare/create.js';
import { bodyInput, idInput, ifUpdatedAtInput, mutation, type Tools } from './declare/mutation.js';
import { payloadOf, type Written } from './declare/payloads.js';
import { applySetters, inputFields, type Setters, settersFor } from './declare/setters.js';
import { deleteMutation, onObject, updateMutation, withBody } from './declare/writes.js';
import { assignedUserSetters } from './members.js';
import { componentSetters } from './template-components.js';

const payload = payloadOf(templates);

const setters: Setters = {
  ...settersFor(templates, 'name', 'description', 'category', 'allUsersAllowed', 'manageFirmware'),
  ...assignedUserSetters,
  ...componentSetters,
};

async function createTemplate(input: Row, sourceInput: string, tools: Tools): Promise<Written> {
  const sourceId = input[sourceInput];
  const copy =
    typeof sourceId === 'string'
      ? await copyOfTemplate(tools.client, refIdAt(templates, sourceId, sourceInput), sourceInput)
      : undefined;
  const row: Row = { ...copy?.row, draft: true };
  await applySetters(row, input, setters, ['name'], tools);
  return create(templates, row, 'name', tools, copy?.options);
}

mutation('createTemplate', {
  description:
    'Creates a draft template, from nothing or as a copy. Prefer a copy: only ASM knows which parameters a component needs.',
  input: (t) => ({
    ...inputFields(t, setters, ['name']),
    copyOfId: t.id({ description: 'A template to start from.' }),
  }),
  payload,
  run: (input, tools) => createTemplate(input, 'copyOfId', tools),
});

mutation('cloneTemplate', {
  description: 'Copies a template, locked or not, as a draft that can be changed.',
  input: (t) => ({ ...inputFields(t, setters, ['name']), id: idInput(t) }),
  payload,
  run: (input, tools) => createTemplate(input, 'id', tools),
});

updateMutation(templates, 'Changes a template. Its deployments keep their own copies.', {
  setters,
  required: ['name'],
});

mutation('publishTemplate', {
  description:
    'Makes a draft deployable, by sending it back with `draft` false. That this is all it takes is inferred.',
  input: (t) => ({ id: idInput(t), ifUpdatedAt: ifUpdatedAtInput(t) }),
  payload,
  run: onObject(templates, publishTemplate),
});

mutation('refreshTemplateComponents', {
  description: 'Has ASM update a template from the relations between its components.',
  input: (t) => ({ id: idInput(t), ifUpdatedAt: ifUpdatedAtInput(t) }),
  payload,
  run: onObject(templates, refreshComponents),
});

mutation('uploadTemplate', {
  description: "Uploads a template. It takes ASM's own request body as JSON.",
  input: (t) => bodyInput(t, 'ServiceTemplateUploadRequest'),
  payload,
  run: withBody(uploadTemplate),
});

deleteMutation(templates, 'Deletes a template. Deleting one that does not exist succeeds.');
