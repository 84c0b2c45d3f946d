import { sensorLogPath } from '../asm/lookups.js';
import { idOf } from '../asm/model/resource.js';
import { chassis, chassisSlot, ioModule, sensorLogEntry } from '../asm/resources/chassis.js';
import { devices } from '../asm/resources/device.js';
import { servers } from '../asm/resources/server.js';
import { listRows } from '../asm/wire/lists.js';
import {
  deviceOfChassis,
  deviceOfModule,
  devicesOfChassis,
  serverOfSlot,
  serversOfChassis,
} from '../loaders/joins/hardware.js';
import { entity, serviceTagKey } from './derive/entity.js';
import { linkList, linkOne } from './derive/links.js';

entity(chassis, { one: 'chassis', many: 'chassisList', keys: serviceTagKey(chassis) });

linkOne(chassis, 'device', devices, 'Its own entry in the inventory.', deviceOfChassis);
linkList(
  chassis,
  'devices',
  devices,
  'The discovered servers and I/O modules in it.',
  devicesOfChassis,
);
linkList(
  chassis,
  'servers',
  servers,
  'The hardware inventories of the discovered servers in its slots.',
  serversOfChassis,
);
linkList(
  chassis,
  'sensorLog',
  sensorLogEntry,
  'Its sensor events. One call for each chassis.',
  async (row, loaders) => listRows((await loaders.get(sensorLogPath(idOf(chassis, row)))).document),
);

linkOne(
  ioModule,
  'device',
  devices,
  'Its entry in the inventory, if it was discovered.',
  deviceOfModule,
);
linkOne(
  chassisSlot,
  'server',
  servers,
  'Its hardware inventory, if it was discovered.',
  serverOfSlot,
);
