import { choices } from '../model/choices.js';
import {
  choiceWithRaw,
  date,
  float,
  hardwareAddressText,
  int,
  ipText,
  type ManyField,
  many,
  type NumberField,
  shape,
  text,
  verbatim,
  volatile,
} from '../model/fields.js';
import { resource } from '../model/resource.js';
import { asList, type Row } from '../wire/value.js';
import { HEALTH, refId } from './common.js';
import {
  disk,
  enclosure,
  memoryModule,
  nic,
  processor,
  serverFirmware,
  storageController,
} from './server-parts.js';

const POWER_STATE = choices('PowerState', 'Whether a server is powered.', {
  ON: 'Powered on.',
  OFF: 'Powered off.',
});

const FORM_FACTOR = choices('FormFactor', 'How a server is built.', {
  BLADE: 'A blade in a chassis.',
  RACK: 'A rack server.',
  SLED: 'A sled in a chassis.',
});

const controllers = many(storageController, 'controllers', 'Its disk controllers.');
const allDisks = (server: Row) =>
  controllers.read(server).flatMap((row) => asList(row.physicalDisks));

const processors = many(processor, 'processorList', 'Its processors.');
const disks = many(disk, allDisks, 'The disks of all its controllers.');

/** Null where no part gives the number. */
const total = (parts: ManyField, field: NumberField) => (server: Row) => {
  const numbers = parts.read(server).flatMap((part) => field.read(part) ?? []);
  return numbers.length === 0 ? null : numbers.reduce((sum, number) => sum + number);
};

const successorColumns = {
  serviceTag: 'serviceTag',
  ipAddress: 'managementIP',
  health: 'health',
  powerState: 'powerState',
  credentialRefId: 'credentialId',
};

export const servers = resource(
  shape('Server', "A server's hardware inventory.", {
    refId: refId('refId'),
    name: text('displayName', 'The name that ASM shows.'),
    serviceTag: text('serviceTag', "Dell's service tag."),
    assetTag: text('assetTag', "The owner's asset tag."),
    ipAddress: ipText('managementIP', 'The address of its iDRAC.'),
    hostName: text('hostName', 'The host name of its operating system.'),
    operatingSystem: text('operatingSystemName', 'The operating system.'),
    model: text('model', 'The model name.'),
    deviceType: text('deviceType', 'The type as ASM writes it here.'),
    inventoryId: text('deviceId', "ASM's inventory number for it."),
    ...choiceWithRaw('formFactor', FORM_FACTOR, 'serverType', 'How it is built.'),
    ...choiceWithRaw('health', HEALTH, 'health', 'Its health.'),
    ...choiceWithRaw('powerState', POWER_STATE, 'powerState', 'Whether it is powered.'),
    idracName: text('idracName', 'The name of its iDRAC.'),
    idracMacAddress: hardwareAddressText('idracMACAddress', 'The MAC address of its iDRAC.'),
    memoryMb: int('memory', 'Memory in MB.'),
    coreCount: int(total(processors, processor.fields.cores), 'The cores of all its processors.'),
    diskBytes: float(
      total(disks, disk.fields.sizeBytes),
      'The size of all its physical disks, in bytes. Null if ASM lists none.',
    ),
    diskCount: int('harddisk', 'Hard disks, as ASM counts them.'),
    controllerCount: int('noOfControllers', 'Disk controllers, as ASM counts them.'),
    sdCardCount: int('sdcard', 'SD cards.'),
    sdCardState: text('sdState', '`SD_PRESENT` or `SD_ABSENT`.'),
    credentialRefId: verbatim('credentialId', 'The `refId` of its credential.'),
    discoveredAt: date('discoveryTime', 'When ASM found it.'),
    inventoriedAt: volatile(date('inventoryTime', 'When its inventory last ran.')),
    processors,
    memoryModules: many(memoryModule, 'memoryList', 'Its memory.'),
    nics: many(nic, 'networkInterfaceList', 'Its network interfaces.'),
    controllers,
    disks,
    enclosures: many(enclosure, 'enclosures', 'Enclosures that belong to no controller.'),
    firmware: many(serverFirmware, 'firmwareList', 'The installed firmware.'),
  }),
  {
    path: '/Server',
    xmlRoot: 'Server',
    filterColumns: { serviceTag: 'serviceTag' },
    rowBytes: 128_000,
    maxSingleGets: 25,
    hasCount: true,
    on: { powerflex: { filterColumns: successorColumns, sortColumns: successorColumns } },
    trimsParts: true,
    otherProperties: ['url', 'refType', 'slotName', 'config', 'bios'],
  },
);
