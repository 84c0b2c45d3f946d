import { choices } from '../model/choices.js';
import { openShape } from '../model/extra.js';
import { choiceWithRaw, int, ipText, keyedBy, many, text, verbatim } from '../model/fields.js';
import { resource } from '../model/resource.js';
import { refId } from './common.js';
import { deviceFirmware, deviceType } from './device.js';

const STATUS = choices(
  'DiscoveryStatus',
  "How far a discovery has come. ASM's words for failure are not established, and read as OTHER.",
  {
    PENDING: 'Not begun.',
    IN_PROGRESS: 'Under way.',
    SUCCESS: 'Finished.',
    CONNECTED: 'Under way, and logged in to the device.',
    UNSUPPORTED: 'It found a device that cannot be managed.',
  },
);

const found = {
  deviceRefId: verbatim('deviceRefId', 'The `refId` of the device that it became.'),
  ...deviceType,
  serviceTag: text('serviceTag', 'Its service tag.'),
  ipAddress: ipText('ipAddress', 'Where it was found.'),
  model: text('model', 'The model name.'),
};

export const discoveredDevice = keyedBy(
  ['deviceRefId', 'ipAddress'],
  openShape('DiscoveredDevice', 'A device that a discovery found.', {
    name: text('displayName', 'The name that ASM shows.'),
    ...found,
    vendor: text('vendor', 'Who made it.'),
  }),
);

export const discoveryResult = openShape(
  'DiscoveryResult',
  'What a discovery learned at one address.',
  {
    resultId: verbatim('refId', "ASM's id for the result."),
    ...found,
    discoveredType: text('discoverDeviceType', 'The type as discovery saw it.'),
    serverType: text('serverType', 'How a server is built.'),
    serverCount: int('serverCount', 'The servers in a chassis.'),
    iomCount: int('iomCount', 'The I/O modules in a chassis.'),
    healthState: text('healthState', 'Its health, as discovery saw it.'),
    statusMessage: text('statusMessage', "ASM's word on it."),
    firmware: many(deviceFirmware, 'firmwareDeviceInventories', 'The installed firmware.'),
  },
);

const columns = { refId: 'id', status: 'status' };

export const discoveries = resource(
  openShape('Discovery', 'A search for devices. ASM calls it a DiscoveryRequest.', {
    refId: refId('id'),
    ...choiceWithRaw('status', STATUS, 'status', 'How far it has come.'),
    found: many(discoveredDevice, 'devices', 'What it has found so far.'),
  }),
  {
    path: '/DiscoveryRequest',
    xmlRoot: 'DiscoveryRequest',
    absentIsBlank: true,
    on: { powerflex: { filterColumns: columns, sortColumns: columns } },
  },
);
