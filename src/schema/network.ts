import { deployments } from '../asm/resources/deployment.js';
import { networkAssignment, networks } from '../asm/resources/network.js';
import { templates } from '../asm/resources/template.js';
import { byReference } from '../loaders/joins/references.js';
import { networksOf, usersOfNetwork } from '../loaders/joins/services.js';
import { entity } from './derive/entity.js';
import { linkConnection, linkList, linkOne } from './derive/links.js';

entity(networks, { one: 'network', many: 'networks' });

linkList(
  templates,
  'networks',
  networks,
  'The networks that its parameters name.',
  networksOf(templates),
);
linkList(
  deployments,
  'networks',
  networks,
  'The networks that its parameters name.',
  networksOf(deployments),
);
linkConnection(
  networks,
  'templates',
  templates,
  'The templates that use it, found by one scan of whole templates.',
  usersOfNetwork(templates),
);
linkConnection(
  networks,
  'deployments',
  deployments,
  'The deployments that use it, found by one scan of whole deployments.',
  usersOfNetwork(deployments),
);
linkOne(
  networkAssignment,
  'network',
  networks,
  'The network as it is now.',
  byReference(networks, networkAssignment.fields.networkRefId),
);
