import { puppetPath } from '../asm/lookups.js';
import { fitsInPath } from '../asm/paths.js';
import { chassis } from '../asm/resources/chassis.js';
import { deployments } from '../asm/resources/deployment.js';
import { devices } from '../asm/resources/device.js';
import { servers } from '../asm/resources/server.js';
import { processor } from '../asm/resources/server-parts.js';
import { andThen } from '../base/maybe-promise.js';
import { chassisOfDevice, fromServer, serverOfDevice } from '../loaders/joins/hardware.js';
import { deploymentsOfDevice } from '../loaders/joins/services.js';
import { entity, findByField, serviceTagKey } from './derive/entity.js';
import { deriveWhereMissing, linkList, linkOne } from './derive/links.js';

entity(devices, {
  one: 'device',
  many: 'devices',
  description:
    "Everything in the inventory, in pages: servers, chassis, switches, storage and managers. These rows are small. A server's parts are in `servers`.",
  keys: {
    ...serviceTagKey(devices),
    puppetCertName: {
      description: 'Its Puppet certificate name.',
      find: (name, loaders) =>
        fitsInPath(name)
          ? loaders.optional(puppetPath(name))
          : findByField(devices, 'puppetCertName')(name, loaders),
    },
  },
});

linkOne(
  devices,
  'chassis',
  chassis,
  'The chassis that holds it or, for a chassis, its own details.',
  chassisOfDevice,
);
linkOne(devices, 'server', servers, 'Its hardware inventory, if it is a server.', serverOfDevice);
linkList(devices, 'deployments', deployments, 'The deployments that use it.', deploymentsOfDevice);
deriveWhereMissing(devices, 'inUse', (device, loaders) =>
  andThen(deploymentsOfDevice(device, loaders), (found) => found.length > 0),
);
deriveWhereMissing(devices, 'hostName', fromServer(servers.fields.hostName.read));
deriveWhereMissing(
  devices,
  'cpuType',
  fromServer(
    (server) => servers.fields.processors.read(server).map(processor.fields.model.read)[0],
  ),
);
