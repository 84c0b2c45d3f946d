import { component } from '../asm/resources/component.js';
import { deployments, member, memberList } from '../asm/resources/deployment.js';
import { devices } from '../asm/resources/device.js';
import { templates } from '../asm/resources/template.js';
import { andThen } from '../base/maybe-promise.js';
import { byReference, referring } from '../loaders/joins/references.js';
import {
  componentNamed,
  componentsOfDeployment,
  devicesOfDeployment,
  logOfDeployment,
  ownedBy,
} from '../loaders/joins/services.js';
import { entity } from './derive/entity.js';
import { deriveWhereMissing, linkConnection, linkList, linkOne } from './derive/links.js';

const { templateRefId } = deployments.fields;

entity(deployments, {
  one: 'deployment',
  many: 'deployments',
  fullFields: ['components.resources', 'members.component.resources', 'networks'],
});

linkOne(
  deployments,
  'template',
  templates,
  'Its source, if that still exists.',
  byReference(templates, templateRefId),
);
linkConnection(
  templates,
  'deployments',
  deployments,
  'The deployments made from it.',
  referring(deployments, templates, templateRefId),
);

linkList(
  deployments,
  'components',
  component,
  'The components of its own, filled-in copy of the template.',
  componentsOfDeployment,
);
linkList(
  deployments,
  'members',
  member,
  'The progress of each component. ASM: `deploymentDevice`.',
  (row) => ownedBy(deployments, row, memberList.read(row)),
);
linkList(
  deployments,
  'devices',
  devices,
  'The devices that its members and components name, each once, if still in the inventory.',
  devicesOfDeployment,
);

deriveWhereMissing(deployments, 'log', logOfDeployment);

const deviceOfMember = byReference(devices, member.fields.deviceRefId);

linkOne(member, 'device', devices, 'Its device.', deviceOfMember);
for (const [name, property] of [
  ['model', 'model'],
  ['deviceState', 'state'],
] as const) {
  deriveWhereMissing(member, name, (row, loaders) =>
    andThen(deviceOfMember(row, loaders), (device) => device?.[property]),
  );
}
linkOne(member, 'component', component, 'Its component.', (row, loaders) =>
  componentNamed(row, member.fields.componentId.read(row), loaders),
);
