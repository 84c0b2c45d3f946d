import { randomUUID } from 'node:crypto';
import { OTHER } from '../../asm/model/choices.js';
import { COMPONENT_TYPE, componentIdOf } from '../../asm/resources/component.js';
import { parameter } from '../../asm/resources/parameter.js';
import { asList, asRows, type Row } from '../../asm/wire/value.js';
import { removeComponents, withSummaries } from '../../asm/workflows/components.js';
import { type ParameterValue, setParameters } from '../../asm/workflows/parameters.js';
import { refusal, refuseIfAny } from '../../asm/workflows/problems.js';
import { builder } from '../builder.js';
import { ParameterInput } from '../component.js';
import { enumOf } from '../derive/scalars.js';
import { networkFinder } from './declare/references.js';
import {
  applySetters,
  inputFields,
  type Setters,
  settersFor,
  textSetter,
} from './declare/setters.js';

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
  removeComponentIds: {
    field: (t) => t.stringList({ description: 'Components to take out.' }),
    set: (row, given) => {
      const known = asRows(row.components).map(componentIdOf);
      const unknown = asList(given).filter((id) => !known.includes(String(id)));
      if (unknown.length > 0)
        throw refusal('NOT_FOUND', `The template has no component ${unknown.join(', ')}.`);
      removeComponents(row, asList(given));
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
    set: async (row, given, tools) =>
      refuseIfAny(
        await setParameters(row, asList(given) as ParameterValue[], networkFinder(tools)(row)),
      ),
  },
};

export const componentSetters: Setters = Object.fromEntries(
  Object.entries(setters).map(([name, { field, set }]) => [
    name,
    {
      field,
      set: (row, given, tools) =>
        withSummaries(row, networkFinder(tools)(row), () => set(row, given, tools)),
    },
  ]),
);
