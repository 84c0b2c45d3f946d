import { openShape } from '../model/extra.js';
import {
  flag,
  hardwareAddressText,
  int,
  keyedBy,
  many,
  one,
  shape,
  text,
  texts,
} from '../model/fields.js';
import { networkAssignment } from './network.js';

export const partition = keyedBy(
  ['name'],
  shape('PortPartition', 'A share of a port, and the networks on it.', {
    name: text('name', 'Its name, which is usually its number.'),
    fqdd: text('fqdd', 'The interface that it was given.'),
    minBandwidthPercent: int('minimum', 'The least bandwidth, in per cent.'),
    maxBandwidthPercent: int('maximum', 'The most bandwidth, in per cent.'),
    macAddress: hardwareAddressText(['macAddress', 'mac_address'], 'Its MAC address.'),
    lanMacAddress: hardwareAddressText('lanMacAddress', 'Its virtual LAN MAC address.'),
    iscsiMacAddress: hardwareAddressText('iscsiMacAddress', 'Its virtual iSCSI MAC address.'),
    iscsiIqn: text('iscsiIQN', 'Its iSCSI name.'),
    wwnn: hardwareAddressText('wwnn', 'Its Fibre Channel node name.'),
    wwpn: hardwareAddressText('wwpn', 'Its Fibre Channel port name.'),
    networkRefIds: texts('networks', 'The `refId`s of its networks.'),
    networkAssignments: many(
      networkAssignment,
      'networkObjects',
      'Its networks, with any address given.',
    ),
  }),
);

const port = keyedBy(
  ['name'],
  shape('FabricPort', 'A port of a card.', {
    name: text('name', 'Its name.'),
    fqdd: text('fqdd', 'The interface that it was given.'),
    partitioned: flag('partitioned', 'Whether it is split.'),
    partitions: many(partition, 'partitions', 'Its partitions.'),
  }),
);

const fabric = keyedBy(
  ['name'],
  shape('Fabric', 'A card in a network configuration.', {
    name: text('name', 'Its name.'),
    fabricType: text('fabrictype', '`ethernet` or `fc`.'),
    nicType: text('nictype', 'Its ports, such as `2x10Gb`.'),
    enabled: flag('enabled', 'Whether it is used.'),
    redundant: flag('redundancy', 'Whether its ports mirror each other.'),
    partitioned: flag('partitioned', 'Whether its ports are split.'),
    usedForFibreChannel: flag('usedforfc', 'Whether it carries Fibre Channel.'),
    ports: many(port, 'interfaces', 'Its ports.'),
  }),
);

export const networkConfiguration = shape(
  'NetworkConfiguration',
  'Which networks go on which ports of a server.',
  {
    serverType: text('servertype', '`blade` or `rack`.'),
    interfaces: many(fabric, 'interfaces', 'Its cards.'),
    fabrics: many(
      fabric,
      'fabrics',
      'Its cards, where a blade configuration lists them by fabric.',
    ),
  },
);

/** Whether the public API writes these properties in camel case or snake case is not established. */
const eitherCase = (name: string) => [name, name.replace(/[A-Z]/g, (c) => `_${c.toLowerCase()}`)];

export const portConnection = shape('PortConnection', 'A cable between a server and a switch.', {
  localDevice: text(eitherCase('localDevice'), 'The near device.'),
  localDeviceType: text(eitherCase('localDeviceType'), 'The type of the near device.'),
  localPorts: texts(eitherCase('localPorts'), 'The near ports.'),
  remoteDevice: text(eitherCase('remoteDevice'), 'The far device.'),
  remoteDeviceType: text(eitherCase('remoteDeviceType'), 'The type of the far device.'),
  remotePorts: texts(eitherCase('remotePorts'), 'The far ports.'),
});

export const storageInterface = openShape(
  'FibreChannelInterface',
  'An FC or FCoE port, and where it leads.',
  {
    fqdd: text('fqdd', 'The interface.'),
    wwpn: hardwareAddressText('wwpn', 'Its port name.'),
    connectedSwitch: text(eitherCase('connectedSwitch'), 'The switch that it is cabled to.'),
  },
);

export const serverWiring = openShape(
  'ServerWiring',
  'How a deployed server is cabled and configured.',
  {
    name: text('name', 'Its name.'),
    server: text('server', "ASM's name for the server."),
    serialNumber: text(eitherCase('serialNumber'), 'Its serial number.'),
    physicalType: text(eitherCase('physicalType'), '`BLADE`, `RACK` or `SLED`.'),
    razorPolicyName: text(
      eitherCase('razorPolicyName'),
      'The policy that installs its operating system.',
    ),
    relatedSwitches: texts(eitherCase('relatedSwitches'), 'The switches that it depends on.'),
    networkConfiguration: one(
      networkConfiguration,
      eitherCase('networkConfig'),
      'Its networks by port.',
    ),
    portConnections: many(
      portConnection,
      ['portConnections', ...eitherCase('connectedSwitches')],
      'Its cables.',
    ),
    fcInterfaces: many(storageInterface, eitherCase('fcInterfaces'), 'Its Fibre Channel ports.'),
    fcoeInterfaces: many(storageInterface, eitherCase('fcoeInterfaces'), 'Its FCoE ports.'),
  },
);
