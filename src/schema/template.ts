import { defaultTemplatePath, matchingServers, templateAsDeployed } from '../asm/lookups.js';
import type { Shape } from '../asm/model/fields.js';
import { idOf } from '../asm/model/resource.js';
import { component } from '../asm/resources/component.js';
import { devices } from '../asm/resources/device.js';
import { parameter } from '../asm/resources/parameter.js';
import { serverCandidate, serverMatch } from '../asm/resources/server-match.js';
import { componentCounts, defaultTemplate, templates } from '../asm/resources/template.js';
import type { Row } from '../asm/wire/value.js';
import {
  type DeploymentParameter,
  deploymentParameters,
  type ParameterValue,
} from '../asm/workflows/parameters.js';
import { badInput } from '../base/errors.js';
import { byReference } from '../loaders/joins/references.js';
import { componentsOf, withComponents } from '../loaders/joins/services.js';
import type { Loaders } from '../loaders/loaders.js';
import { builder } from './builder.js';
import { ParameterInput } from './component.js';
import { entity } from './derive/entity.js';
import { linkList, linkOne, readFrom } from './derive/links.js';
import { typeOf } from './derive/shapes.js';

entity(templates, {
  one: 'template',
  many: 'templates',
  fullFields: ['components.resources', 'deploymentParameters', 'networks'],
});

linkList(templates, 'components', component, 'Its components.', (row, loaders) =>
  componentsOf(templates, row, loaders),
);

for (const name of Object.keys(componentCounts)) {
  readFrom<Shape>(templates, name, (row, loaders) =>
    (row[name] ?? null) === null ? withComponents(templates, row, loaders) : row,
  );
}

const Parameter = typeOf(parameter);
const inputId = { nullable: false, description: 'For a `ParameterInput`.' } as const;

const DeploymentParameterType = builder
  .objectRef<DeploymentParameter>('DeploymentParameter')
  .implement({
    description: 'A field of a deploy form.',
    fields: (t) => ({
      componentId: t.exposeString('componentId', inputId),
      resourceId: t.exposeString('resourceId', inputId),
      parameterId: t.exposeString('parameterId', inputId),
      componentName: t.exposeString('componentName', { description: 'The name of its component.' }),
      parameter: t.expose('parameter', {
        type: Parameter,
        nullable: false,
        description: "Its type, options, range and the template's value.",
      }),
      applies: t.exposeBoolean('applies', {
        nullable: false,
        description: 'Whether its dependencies hold, so that a form should show it.',
      }),
      missing: t.exposeBoolean('missing', {
        nullable: false,
        description: 'Whether it applies, is required and has no value yet.',
      }),
    }),
  });

const ServerMatch = typeOf(serverMatch);

linkOne(
  serverCandidate,
  'device',
  devices,
  'Its entry in the inventory.',
  byReference(devices, serverCandidate.fields.deviceRefId),
);

/** A form takes a walk through all of a template's parameters. */
const FORM_WORK = 500;

async function formOf(row: Row, given: readonly ParameterValue[], loaders: Loaders) {
  const template =
    (await templateAsDeployed(loaders.client, idOf(templates, row))) ??
    (await loaders.full(templates, row));
  await loaders.pace.spend(FORM_WORK + given.length);
  return deploymentParameters(template, given);
}

builder.objectFields(typeOf(templates), (t) => ({
  deploymentParameters: t.field({
    type: [DeploymentParameterType],
    description:
      'The parameters that ASM asks for at deployment. On PowerFlex Manager, one call for each template.',
    args: {
      parameters: t.arg({
        type: [ParameterInput],
        description: 'Values chosen so far, which decide `applies` and `missing`.',
      }),
    },
    resolve: (row, args, { loaders }) => formOf(row, args.parameters ?? [], loaders),
  }),
  matchingServers: t.field({
    type: ServerMatch,
    description: 'Asks ASM which servers fit it. Two calls for each template.',
    args: {
      deployments: t.arg.int({
        required: true,
        defaultValue: 1,
        description: 'How many deployments the servers are for.',
      }),
      unique: t.arg.boolean({
        required: true,
        defaultValue: true,
        description: 'Give a server to at most one component.',
      }),
    },
    resolve: async (row, args, { loaders: { client } }) => {
      if (args.deployments < 1) throw badInput('`deployments` must be 1 or more.');
      return matchingServers(client, idOf(templates, row), args);
    },
  }),
}));

linkOne(
  devices,
  'defaultTemplate',
  defaultTemplate,
  'The default template, tailored to it. One call for each device.',
  (row, loaders) => loaders.optional(defaultTemplatePath(idOf(devices, row))),
);
