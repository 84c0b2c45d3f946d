import { chassis } from '../asm/resources/chassis.js';
import { devices } from '../asm/resources/device.js';
import { servers } from '../asm/resources/server.js';
import { chassisOfServer, deviceOfServer } from '../loaders/joins/hardware.js';
import { entity, serviceTagKey } from './derive/entity.js';
import { linkOne } from './derive/links.js';

entity(servers, {
  one: 'server',
  many: 'servers',
  description:
    'The hardware inventories of servers, in pages: processors, memory, NICs, disks and firmware. These rows are large and slow to read. Each server is in `devices` too, with its state, compliance and deployments.',
  keys: serviceTagKey(servers),
});

linkOne(servers, 'device', devices, 'Its entry in the inventory.', deviceOfServer);
linkOne(servers, 'chassis', chassis, 'The chassis that holds it.', chassisOfServer);
