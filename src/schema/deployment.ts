import { idOf } from '../asm/model/resource.js';
import { pathTo } from '../asm/paths.js';
import { component, componentIdOf } from '../asm/resources/component.js';
import { deployments, member, memberList } from '../asm/resources/deployment.js';
import { devices } from '../asm/resources/device.js';
import { serverWiring } from '../asm/resources/network-configuration.js';
import { templates } from '../asm/resources/template.js';
import { byReference, referring } from '../loaders/joins/references.js';
import { componentsOf, devicesOfDeployment, ownedBy, ownerOf } from '../loaders/joins/services.js';
import { entity } from './derive/entity.js';
import { linkConnection, linkList, linkOne } from './derive/links.js';

const { templateRefId } = deployments.fields;

entity(deployments, {
  one: 'deployment',
  many: 'deployments',
  wholeFields: ['components.resources', 'members.component.resources', 'networks'],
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
  (row, loaders) => componentsOf(deployments, row, loaders),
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

linkOne(member, 'device', devices, 'Its device.', byReference(devices, member.fields.deviceRefId));
linkOne(member, 'component', component, 'Its component.', async (row, loaders) => {
  const [owner, id] = [ownerOf(row), member.fields.componentId.read(row)];
  if (!owner || !id) return null;
  return (
    (await componentsOf(deployments, owner.row, loaders)).find(
      (part) => componentIdOf(part) === id,
    ) ?? null
  );
});

linkOne(
  component,
  'wiring',
  serverWiring,
  'For a deployed server, its cables and networks. One call for each.',
  async (part, loaders) => {
    const owner = ownerOf(part);
    if (owner?.resource !== deployments || component.fields.type.read(part) !== 'SERVER')
      return null;
    const deploymentId = idOf(deployments, owner.row);
    // The guide calls the second id `serverId`, which elsewhere means the component.
    for (const id of [componentIdOf(part), component.fields.deviceRefId.read(part)]) {
      const wiring =
        id && (await loaders.optional(pathTo('/Deployment/serverNetworking', deploymentId, id)));
      if (wiring) return wiring;
    }
    return null;
  },
);
