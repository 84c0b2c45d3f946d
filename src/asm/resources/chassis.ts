import { openShape } from '../model/extra.js';
import {
  choiceWithRaw,
  date,
  flag,
  int,
  ipText,
  keyedBy,
  many,
  shape,
  text,
  verbatim,
  versionText,
  volatile,
} from '../model/fields.js';
import { resource } from '../model/resource.js';
import { HEALTH, refId } from './common.js';

const address = {
  serviceTag: text('serviceTag', "Dell's service tag."),
  ipAddress: ipText('managementIP', 'The management address.'),
};
const ipAddressStatic = flag('managementIPStatic', 'Whether that address is static.');
const health = choiceWithRaw('health', HEALTH, 'health', 'Its health.');

export const ioModule = keyedBy(
  ['location', 'slot', 'moduleId'],
  shape('IoModule', 'A switch or pass-through in a chassis.', {
    moduleId: verbatim('id', "The chassis's id for it, which is not the `refId` of its device."),
    ...address,
    ipAddressStatic,
    model: text('model', 'The model name.'),
    ...health,
    location: text('location', 'Fabric and side, from `A1` to `C2`.'),
    slot: int('slot', 'The slot number.'),
    supported: flag('supported', 'Whether ASM can manage this model.'),
  }),
);

export const chassisSlot = keyedBy(
  ['name', 'serviceTag'],
  shape('ChassisSlot', 'A server as its chassis lists it, discovered or not.', {
    name: text('slotName', 'The name of the slot.'),
    ...address,
    model: text('model', 'The model name.'),
    ...health,
  }),
);

const controller = keyedBy(
  ['name'],
  shape('ChassisController', 'A chassis management controller.', {
    name: text('controllerName', 'Its name.'),
    firmwareVersion: versionText('controllerFWVersion', 'Its firmware version.'),
    present: flag('controllerPresent', 'Whether it is fitted.'),
    primary: flag('controllerPrimary', 'Whether it is the active one.'),
  }),
);

export const sensorLogEntry = shape('SensorLogEntry', "An event in a chassis's sensor log.", {
  loggedAt: date('logTime', 'When it happened.'),
  severity: text('severity', 'How grave it is. The values are not established.'),
  message: text('message', 'What happened.'),
});

const columns = {
  health: 'health',
  ipAddress: 'managementIP',
  serviceTag: 'serviceTag',
  credentialRefId: 'credentialRefId',
};
const otherProperties = ['url', 'refType'];

export const chassis = resource(
  openShape(
    'Chassis',
    'An enclosure, with the servers and I/O modules in it.',
    {
      refId: refId('refId'),
      name: text(['name', 'displayName'], 'Its name.'),
      displayName: text('displayName', 'The name that ASM shows.'),
      ...address,
      ipAddressStatic,
      assetTag: text('assetTag', "The owner's asset tag."),
      model: text('model', 'The model name.'),
      deviceType: text('deviceType', 'The type as ASM writes it.'),
      inventoryId: text('deviceId', "ASM's inventory number for it."),
      ...health,
      midplaneVersion: versionText('midPlaneVersion', 'The version of its midplane.'),
      powerCapUpperBoundWatts: int(
        'defaultPowerCapUpperBoundWatts',
        'The default upper bound of its power cap, in watts.',
      ),
      credentialRefId: verbatim('credentialRefId', 'The `refId` of its credential.'),
      updatedAt: volatile(date('lastUpdateTime', 'When ASM last updated its record.')),
      controllers: many(controller, 'controllers', 'Its management controllers.'),
      ioms: many(ioModule, 'ioms', 'Its I/O modules.'),
      slots: many(chassisSlot, 'servers', 'The servers that it lists.'),
    },
    otherProperties,
  ),
  {
    path: '/Chassis',
    xmlRoot: 'Chassis',
    filterColumns: columns,
    sortColumns: columns,
    rowBytes: 6000,
    absentStatuses: [400, 404],
    otherProperties,
  },
);
