import { randomUUID } from 'node:crypto';
import { OTHER } from '../../asm/model/choices.js';
import { COMPONENT_TYPE, componentIdOf } from '../../asm/resources/component.js';
import { parameter } from '../../asm/resources/parameter.js';
import { asList, asRows, type Row } from '../../asm/wire/value.js';
import { removeComponents, withSummaries } from '../../asm/workflows/components.js';
import { valueFault } from '../../asm/workflows/parameter-values.js';
import { type ParameterValue, setParameters } from '../../asm/workflows/parameters.js';
import { type Problem, refusal, refuseIfAny } from '../../asm/workflows/problems.js';
import { builder } from '../builder.js';
import { ParameterInput } from '../component.js';
import { enumOf } from '../derive/scalars.js';
import type { Tools } from './declare/mutation.js';
import { networkFinder } from './declare/references.js';
import {
  inputFields,
  type Setters,
  setterProblems,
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

/** Makes a row of each entry of a list input. What is wrong goes to `problems`, below the entry's path. */
async function eachOf(
  given: unknown,
  problems: Problem[],
  make: (input: Row, found: Problem[]) => Promise<Row>,
  ...above: string[]
): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [index, input] of asRows(given).entries()) {
    const found: Problem[] = [];
    rows.push(await make(input, found));
    for (const problem of found)
      problems.push({ ...problem, path: [...above, String(index), ...(problem.path ?? [])] });
  }
  return rows;
}

async function newParameter(input: Row, found: Problem[], tools: Tools): Promise<Row> {
  const made: Row = {};
  found.push(...(await setterProblems(made, input, parameterSetters, ['parameterId'], tools)));
  const fault = made.value ? valueFault(made, String(made.value)) : undefined;
  if (fault)
    found.push({ ...fault, message: `${input.parameterId} ${fault.message}.`, path: ['value'] });
  return made;
}

async function newResource(input: Row, found: Problem[], tools: Tools): Promise<Row> {
  const { resourceId, name } = input;
  if (String(resourceId).trim() === '')
    found.push({
      code: 'REQUIRED',
      message: '`resourceId` cannot be empty.',
      path: ['resourceId'],
    });
  const ids = new Set<unknown>();
  const make = (entry: Row, own: Problem[]) => {
    if (ids.has(entry.parameterId)) {
      const message = `${entry.parameterId} of ${resourceId} is given twice.`;
      own.push({ code: 'DUPLICATE_PARAMETER', message, path: ['parameterId'] });
    }
    ids.add(entry.parameterId);
    return newParameter(entry, own, tools);
  };
  const parameters = await eachOf(input.parameters, found, make, 'parameters');
  return { id: resourceId, displayName: name, parameters };
}

async function newComponent(input: Row, found: Problem[], tools: Tools): Promise<Row> {
  const { name, type, definitionId } = input;
  if (type === OTHER)
    found.push({
      code: 'INVALID_VALUE',
      message: 'OTHER names no type that ASM knows.',
      path: ['type'],
    });
  const make = (entry: Row, own: Problem[]) => newResource(entry, own, tools);
  const resources = await eachOf(input.resources, found, make, 'resources');
  return { id: randomUUID(), name, type, componentID: definitionId, resources };
}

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
      const problems: Problem[] = [];
      const added = await eachOf(given, problems, (input, found) =>
        newComponent(input, found, tools),
      );
      refuseIfAny(problems);
      if (added.length > 0) row.components = [...asList(row.components), ...added];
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
