import {
  date,
  flag,
  float,
  hardwareAddressText,
  int,
  keyedBy,
  many,
  shape,
  text,
  versionText,
  volatile,
} from '../model/fields.js';
import { pciIds } from './common.js';

const fqdd = text('fqdd', "Dell's fully qualified device descriptor, which says where it sits.");
const present = flag('bPresent', 'Whether it is fitted.');

export const processor = keyedBy(
  ['fqdd'],
  shape('Processor', 'A processor.', {
    fqdd,
    manufacturer: text('manufacturer', 'Who made it.'),
    model: text('model', 'The model name.'),
    cores: int('cores', 'Its cores.'),
    enabledCores: int('enabledCores', 'The cores that are switched on.'),
    maxClockSpeedMhz: int('maxClockSpeed', 'The highest clock speed, in MHz.'),
    currentClockSpeedMhz: int('currentClockSpeed', 'The current clock speed, in MHz.'),
    present: flag('present', 'As ASM reports it, which can be false for a working processor.'),
  }),
);

export const memoryModule = keyedBy(
  ['fqdd', 'instanceId'],
  shape('MemoryModule', 'A DIMM.', {
    fqdd,
    instanceId: text('instanceID', "The iDRAC's id for it."),
    bank: text('bankLabel', 'Its bank.'),
    manufacturer: text('manufacturer', 'Who made it.'),
    model: text('model', 'The model name.'),
    memoryType: text('memoryType', 'Such as `DDR-3`.'),
    partNumber: text('partNumber', 'The part number.'),
    serialNumber: text('serialNumber', 'The serial number.'),
    rank: text('rank', 'Its rank.'),
    status: text('primaryStatus', 'Its status, such as `Ok`.'),
    sizeMb: int('size', 'Its size in MB.'),
    speedMhz: int('speed', 'The rated speed, in MHz.'),
    currentSpeedMhz: int('currentOperatingSpeed', 'The speed at which it runs, in MHz.'),
    manufacturedAt: date('manufactureDate', 'When it was made.'),
    inventoriedAt: volatile(date('lastSystemInventoryTime', 'When the server last listed it.')),
    updatedAt: date('lastUpdateTime', 'When its record last changed.'),
  }),
);

const nicIdentity = keyedBy(
  ['type'],
  shape('NicIdentity', 'An address of a network interface.', {
    type: text('identityType', 'Such as `LAN_MAC`, `WWPN` or `IQN_INITIATOR`.'),
    permanent: hardwareAddressText('permanentIdentity', 'The value from the factory.'),
    current: hardwareAddressText('currentIdentity', 'The value in use.'),
    present,
  }),
);

export const nic = keyedBy(
  ['fqdd'],
  shape('Nic', 'A network or Fibre Channel interface, or a partition of one.', {
    fqdd,
    portId: text('portId', 'The port that it belongs to.'),
    productName: text('productName', 'The product name.'),
    productId: text('productId', 'PCI product id, in hex.'),
    vendorName: text('vendorName', 'Who made it.'),
    vendorId: text('vendorId', 'PCI vendor id, in hex.'),
    networkMode: text('networkMode', 'Such as `LAN`, `ISCSI` or `FCOE`.'),
    maxBandwidth: float(
      'maxBandwidth',
      'The highest bandwidth. ASM gives no unit; 10 Gb ports read 10.',
    ),
    relativeBandwidthWeight: int('relativeBandwidthWeight', 'Its share of the port.'),
    present,
    identities: many(nicIdentity, 'identityList', 'Its addresses.'),
  }),
);

export const disk = keyedBy(
  ['fqdd'],
  shape('Disk', 'A physical disk.', {
    fqdd,
    mediaType: text('mediaType', 'Such as `HDD`.'),
    sizeBytes: float('size', 'Its size in bytes.'),
    driveNumber: int('driveNumber', 'Its bay.'),
    hotSpareStatus: text('hotSpareStatus', 'Whether it is a hot spare.'),
  }),
);

const virtualDisk = keyedBy(
  ['fqdd'],
  shape('VirtualDisk', 'A RAID volume on a server.', {
    fqdd,
    raidLevel: text('raidLevel', 'Such as `RAID_1`.'),
    disks: many(disk, 'physicalDisks', 'The disks that it spans.'),
  }),
);

export const enclosure = keyedBy(
  ['fqdd'],
  shape('Enclosure', 'A disk enclosure or backplane.', {
    fqdd,
    productName: text('productName', 'The product name.'),
  }),
);

export const storageController = keyedBy(
  ['fqdd'],
  shape('StorageController', 'A RAID or disk controller.', {
    fqdd,
    diskCount: int('numPhysDisks', 'Its disks, as ASM counts them.'),
    disks: many(disk, 'physicalDisks', 'Its disks.'),
    virtualDisks: many(virtualDisk, 'virtualDisks', 'Its RAID volumes.'),
    enclosures: many(enclosure, 'enclosures', 'Its enclosures.'),
  }),
);

export const serverFirmware = keyedBy(
  ['fqdd', 'name'],
  shape('ServerFirmware', 'Firmware installed on a server.', {
    fqdd,
    name: text('name', 'What the firmware is for.'),
    version: versionText('version', 'The installed version.'),
    componentId: text('componentID', "Dell's id for the component."),
    componentType: text('componentType', 'Such as `BIOS`, `FRMW` or `APAC`.'),
    ...pciIds,
    updateable: flag('updateable', 'Whether it can be updated.'),
    present,
    updatedAt: date('lastUpdateTime', 'When it was last updated.'),
  }),
);
