import { randomUUID } from 'node:crypto';
import { OTHER } from '../../asm/model/choices.js';
import { pathTo } from '../../asm/paths.js';
import { COMPONENT_TYPE, componentIdOf } from '../../asm/resources/component.js';
import { parameter } from '../../asm/resources/parameter.js';
import { templates } from '../../asm/resources/template.js';
import { asList, asRows, isRow, type Row } from '../../asm/wire/value.js';
import { type ParameterValue, setParameters } from '../../asm/workflows/parameters.js';
import { refusal, refuseIfAny } from '../../asm/workflows/problems.js';
import { Writer } from '../../asm/workflows/writer.js';
import { builder } from '../builder.js';
import { ParameterInput } from '../component.js';
import { refIdOf } from '../support/ids.js';
import {
  bodyInput,
  idInput,
  ifUpdatedAtInput,
  mutation,
  requireObject,
} from '../support/mutation.js';
import { payloadOf } from '../support/payloads.js';
import {
  applySetters,
  inputFields,
  type Setters,
  settersFor,
  textSetter,
} from '../support/setters.js';
import { enumOf } from '../support/shapes.js';
import { created, deleteMutation, edit, updateMutation } from '../support/writes.js';
import { assignedUserSetters } from './members.js';

const payload = payloadOf(templates);

const parameterSetters: Setters = {
  ...settersFor(
    parameter,
    'parameterId',
    'name',
    'help',
    'type',
    'required',
    'requiredAtDeployment',
    'hidden',
    'maxLength',
  ),
  value: textSetter('value', 'Its value, as text.'),
};

const NewParameterInput = builder.inputRef<object>('NewParameterInput').implement({
  description: 'A parameter of a new component.',
  fields: (t) => inputFields(t, parameterSetters, ['parameterId', 'type']),
});

const NewResourceInput = builder.inputType('NewResourceInput', {
  description: "A group of a new component's parameters.",
  fields: (t) => ({
    resourceId: t.string({ required: true, description: 'Its id, such as `asm::server`.' }),
    name: t.string({ description: 'What to show for it.' }),
    parameters: t.field({
      type: [NewParameterInput],
      required: true,
      description: 'Its parameters.',
    }),
  }),
});

const ComponentType = enumOf(COMPONENT_TYPE);

const NewComponentInput = builder.inputType('NewComponentInput', {
  description: 'A new component of a template. The gateway gives it an id.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'Its name.' }),
    type: t.field({ type: ComponentType, required: true, description: 'What it stands for.' }),
    definitionId: t.string({ description: "Which of ASM's component definitions it follows." }),
    resources: t.field({
      type: [NewResourceInput],
      required: true,
      description: 'Its parameters, in groups.',
    }),
  }),
});

const setters: Setters = {
  ...settersFor(templates, 'name', 'description', 'category', 'allUsersAllowed', 'manageFirmware'),
  ...assignedUserSetters,
  removeComponentIds: {
    field: (t) => t.stringList({ description: 'Components to take out.' }),
    set: (row, given) => {
      const known = asRows(row.components).map(componentIdOf);
      const unknown = asList(given).filter((id) => !known.includes(String(id)));
      if (unknown.length > 0)
        throw refusal('NOT_FOUND', `The template has no component ${unknown.join(', ')}.`);
      row.components = asList(row.components).filter(
        (part) => !isRow(part) || !asList(given).includes(componentIdOf(part)),
      );
    },
  },
  addComponents: {
    field: (t) => t.field({ type: [NewComponentInput], description: 'Components to add.' }),
    set: async (row, given, tools) => {
      for (const { name, type, definitionId, resources: groups } of asRows(given)) {
        if (type === OTHER) throw refusal('INVALID_VALUE', 'OTHER names no type that ASM knows.');
        const resources: Row[] = [];
        for (const group of asRows(groups)) {
          const parameters: Row[] = [];
          for (const input of asRows(group.parameters)) {
            const made = {};
            await applySetters(made, input, parameterSetters, ['parameterId'], tools);
            parameters.push(made);
          }
          resources.push({ id: group.resourceId, displayName: group.name, parameters });
        }
        row.components = [
          ...asList(row.components),
          { id: randomUUID(), name, type, componentID: definitionId, resources },
        ];
      }
    },
  },
  parameters: {
    field: (t) =>
      t.field({ type: [ParameterInput], description: 'Values to store in the template.' }),
    set: (row, given) =>
      refuseIfAny(setParameters(row, asList(given) as ParameterValue[], ['parameters'])),
  },
};

/** What tells of the original, and not of a copy. */
const NOT_COPIED = new Set([
  'id',
  'createdDate',
  'createdBy',
  'updatedDate',
  'updatedBy',
  'lastDeployedDate',
  'templateLocked',
]);

mutation('createTemplate', {
  description: 'Creates a draft template, from nothing or as a copy.',
  input: (t) => ({
    ...inputFields(t, setters, ['name']),
    copyOfId: t.id({ description: 'A template to start from.' }),
  }),
  payload,
  run: async (input, tools) => {
    const writer = new Writer(tools.client, templates);
    const source =
      typeof input.copyOfId === 'string'
        ? await writer.read(refIdOf(templates, input.copyOfId), 'copyOfId')
        : undefined;
    const copied = Object.entries(source?.value ?? {}).filter(([name]) => !NOT_COPIED.has(name));
    const row: Row = { ...Object.fromEntries(copied), draft: true };
    await applySetters(row, input, setters, ['name'], tools);
    return created(
      templates,
      await writer.create(row, { format: source?.format ?? writer.format }),
      'name',
      row.templateName,
    );
  },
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
  run: (input, tools) =>
    edit(templates, input, tools, (row) => {
      row.draft = false;
    }),
});

mutation('refreshTemplateComponents', {
  description: 'Has ASM update a template from the relations between its components.',
  input: (t) => ({ id: idInput(t), ifUpdatedAt: ifUpdatedAtInput(t) }),
  payload,
  run: (input, tools) =>
    edit(templates, input, tools, () => undefined, {
      path: pathTo('/ServiceTemplate/components/template', refIdOf(templates, input.id)),
    }),
});

mutation('uploadTemplate', {
  description: "Uploads a template. It takes ASM's own request body as JSON.",
  input: (t) => bodyInput(t, 'ServiceTemplateUploadRequest'),
  payload,
  run: async ({ body }, { client }) => {
    const options = { format: 'json', path: '/ServiceTemplate/upload' } as const;
    return created(
      templates,
      await new Writer(client, templates).create(requireObject(body, 'body'), options),
    );
  },
});

deleteMutation(templates, 'Deletes a template. Deleting one that does not exist succeeds.');
