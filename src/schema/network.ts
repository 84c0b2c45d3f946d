import { component } from '../asm/resources/component.js';
import { deployments } from '../asm/resources/deployment.js';
import { devices } from '../asm/resources/device.js';
import { networkAssignment, networks } from '../asm/resources/network.js';
import { networkAddress } from '../asm/resources/network-address.js';
import { templates } from '../asm/resources/template.js';
import { addressesOfDeployment, addressesOfNetwork } from '../loaders/joins/addresses.js';
import { byReference } from '../loaders/joins/references.js';
import { componentNamed, networksOf, ownerOf, usersOfNetwork } from '../loaders/joins/services.js';
import { entity } from './derive/entity.js';
import { linkConnection, linkList, linkOne } from './derive/links.js';

entity(networks, { one: 'network', many: 'networks' });

for (const [name, resource] of [
  ['templates', templates],
  ['deployments', deployments],
] as const) {
  linkList(
    resource,
    'networks',
    networks,
    'The networks that its parameters name.',
    networksOf(resource),
  );
  linkConnection(
    networks,
    name,
    resource,
    `The ${name} that use it, found by one scan of whole ${name}.`,
    usersOfNetwork(resource),
  );
}
linkOne(
  networkAssignment,
  'network',
  networks,
  'The network as it is now.',
  byReference(networks, networkAssignment.fields.networkRefId),
);

linkList(
  networks,
  'addresses',
  networkAddress,
  'The addresses that deployments hold in it, in order, found by one scan of whole deployments. ASM may have reserved others, which its API does not show.',
  addressesOfNetwork,
);
linkList(
  deployments,
  'addresses',
  networkAddress,
  'The addresses that its components hold.',
  addressesOfDeployment,
);

const { networkRefId, componentId, deviceRefId } = networkAddress.fields;
linkOne(
  networkAddress,
  'network',
  networks,
  'The network that it is in.',
  byReference(networks, networkRefId),
);
linkOne(
  networkAddress,
  'deployment',
  deployments,
  'The deployment that holds it.',
  (row) => ownerOf(row)?.row ?? null,
);
linkOne(networkAddress, 'component', component, 'The component that holds it.', (row, loaders) =>
  componentNamed(row, componentId.read(row), loaders),
);
linkOne(
  networkAddress,
  'device',
  devices,
  "That component's device.",
  byReference(devices, deviceRefId),
);
