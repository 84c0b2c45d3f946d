import { component, componentResource } from '../asm/resources/component.js';
import { devices } from '../asm/resources/device.js';
import { parameter } from '../asm/resources/parameter.js';
import { isSecretParameter } from '../asm/secrets.js';
import { byReference } from '../loaders/joins/references.js';
import { resourcesOf } from '../loaders/joins/services.js';
import { builder } from './builder.js';
import { linkList, linkOne } from './derive/links.js';
import { typeOf } from './derive/shapes.js';

linkOne(
  component,
  'device',
  devices,
  'The device that it was given.',
  byReference(devices, component.fields.deviceRefId),
);
linkList(
  component,
  'resources',
  componentResource,
  'Its parameters, in groups. Selecting them makes ASM send whole templates.',
  resourcesOf,
);

builder.objectField(typeOf(parameter), 'secret', (t) =>
  t.boolean({
    nullable: false,
    description: 'Whether its value is withheld.',
    resolve: isSecretParameter,
  }),
);

export const ParameterInput = builder.inputType('ParameterInput', {
  description:
    'A value for a parameter. Parameter ids repeat, so it takes all three ids to name one.',
  fields: (t) => ({
    componentId: t.string({ required: true, description: 'The component.' }),
    resourceId: t.string({ required: true, description: 'The resource within it.' }),
    parameterId: t.string({ required: true, description: 'The parameter within that.' }),
    value: t.string({
      required: true,
      description: 'As text, whatever the type: `"4096"`, `"true"`.',
    }),
  }),
});
