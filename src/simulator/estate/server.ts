import { type Row, rowsOf, times } from '../rows.js';
import { biosSettings, bladeConfig, rackConfig } from './bulk.js';
import { type DeviceSpec, makeDevice } from './device.js';
import type { Mint } from './mint.js';
import { withRecordedParts } from './server-parts.js';

const MODELS = {
  BladeServer: ['PowerEdge M630', 'PowerEdge M620', 'PowerEdge M830'],
  FXServer: ['PowerEdge FC630', 'PowerEdge FC430'],
  RackServer: ['PowerEdge R630', 'PowerEdge R730', 'PowerEdge R730xd'],
} as const;

const SERVER_TYPES = { BladeServer: 'BLADE', FXServer: 'SLED', RackServer: 'RACK' };
const SYSTEMS = ['VMware ESXi 6.0.0', 'CentOS Linux 7', 'Windows Server 2012 R2', ''] as const;
const CONTROLLER = 'RAID.Integrated.1-1';
const SOCKETS = 2;
const MODULES = 4;
const PORTS = 2;

export interface ServerSpec
  extends Pick<DeviceSpec, 'name' | 'credId' | 'serviceTag' | 'ipAddress'> {
  deviceType: keyof typeof MODELS;
}

/** One machine twice: as a ManagedDevice and as a Server, under the same refId. */
export function makeServer(mint: Mint, spec: ServerSpec): { device: Row; server: Row } {
  const model = mint.oneOf<string>(MODELS[spec.deviceType]);
  const moduleMb = mint.oneOf([8192, 16_384, 32_768]);
  const diskCount = mint.oneOf([2, 2, 4]);
  const operatingSystem = mint.oneOf(SYSTEMS);
  const device = makeDevice(mint, {
    ...spec,
    model,
    discoverDeviceType: 'IDRAC8',
    firmware: 'server',
  });
  device.operatingSystem = operatingSystem || 'N/A';
  device.numberOfCPUs = SOCKETS;
  device.nics = PORTS;
  device.memoryInGB = (moduleMb * MODULES) / 1024;

  const server = {
    refId: device.refId,
    refType: 'serverRefType',
    displayName: spec.name,
    deviceType: 'server',
    serverType: SERVER_TYPES[spec.deviceType],
    serviceTag: device.serviceTag,
    assetTag: '',
    model,
    managementIP: device.ipAddress,
    hostName: spec.name,
    health: device.health,
    powerState: mint.chance(0.85) ? 'ON' : 'OFF',
    discoveryTime: device.discoveredDate,
    inventoryTime: device.inventoryDate,
    idracName: `idrac-${spec.name}`,
    idracMACAddress: mint.macAddress(),
    operatingSystemName: operatingSystem,
    credentialId: spec.credId,
    memory: moduleMb * MODULES,
    harddisk: diskCount,
    noOfControllers: 1,
    sdcard: 0,
    sdState: 'SD_ABSENT',
    firmwareList: firmwareList(device),
    processorList: processors(mint),
    memoryList: memoryModules(mint, moduleMb),
    networkInterfaceList: networkInterfaces(mint),
    controllers: [controller(mint, diskCount)],
    enclosures: [],
    config: (spec.deviceType === 'RackServer' ? rackConfig : bladeConfig)(mint.rowSize),
    bios: biosSettings(mint.rowSize),
  };
  return { device, server: withRecordedParts(mint, server) };
}

const firmwareList = (device: Row): Row[] =>
  rowsOf(device.firmwareDeviceInventories).map((item) => ({
    firmwareId: item.id,
    name: item.name,
    version: item.version,
    fqdd: `${item.name}.Embedded.1`,
    componentID: item.componentID,
    componentType: item.componentType,
    deviceRef: device.refId,
    lastUpdateTime: device.discoveredDate,
    bPresent: true,
    updateable: true,
  }));

function processors(mint: Mint): Row[] {
  const [model, cores, currentClockSpeed] = mint.oneOf([
    ['Xeon E5-2630 v3', 8, 2400],
    ['Xeon E5-2680 v3', 12, 2500],
    ['Xeon E5-2697 v4', 18, 2300],
  ]);
  return times(SOCKETS, (socket) => ({
    id: mint.id(),
    fqdd: `CPU.Socket.${socket + 1}`,
    manufacturer: 'Intel',
    model,
    cores,
    enabledCores: cores,
    maxClockSpeed: 4000,
    currentClockSpeed,
    // Recordings say this of processors that are plainly installed.
    present: false,
  }));
}

const memoryModules = (mint: Mint, size: number): Row[] =>
  times(MODULES, (slot) => ({
    id: mint.id(),
    fqdd: `DIMM.Socket.A${slot + 1}`,
    bankLabel: 'A',
    manufacturer: 'Samsung',
    model: 'DDR4 DIMM',
    memoryType: 'DDR-4',
    serialNumber: String(10_000_000 + mint.below(89_999_999)),
    primaryStatus: 'Ok',
    rank: '2',
    size,
    speed: 2133,
    currentOperatingSpeed: 2133,
  }));

const networkInterfaces = (mint: Mint): Row[] =>
  times(PORTS, (port) => {
    const fqdd = `NIC.Integrated.1-${port + 1}-1`;
    const mac = mint.macAddress();
    return {
      id: mint.id(),
      fqdd,
      portId: fqdd,
      vendorName: 'Broadcom',
      productName: '10 Gb Ethernet adapter',
      networkMode: 'LAN',
      relativeBandwidthWeight: 0,
      maxBandwidth: 100,
      bPresent: true,
      identityList: [
        {
          id: mint.id(),
          identityType: 'LAN_MAC',
          permanentIdentity: mac,
          currentIdentity: mac,
          bPresent: true,
        },
      ],
    };
  });

function controller(mint: Mint, diskCount: number): Row {
  const [mediaType, size] = mint.oneOf([
    ['HDD', 299_439_751_168],
    ['HDD', 1_199_638_052_864],
    ['SSD', 399_431_958_528],
  ]);
  const disk = (driveNumber: number): Row => ({
    fqdd: `Disk.Bay.${driveNumber}:${CONTROLLER}`,
    mediaType,
    size,
    driveNumber,
    hotSpareStatus: 'No',
  });
  return {
    id: mint.id(),
    fqdd: CONTROLLER,
    numPhysDisks: diskCount,
    physicalDisks: times(diskCount, disk),
    virtualDisks: [
      { fqdd: `Disk.Virtual.0:${CONTROLLER}`, raidLevel: 'RAID_1', physicalDisks: times(2, disk) },
    ],
    enclosures: [{ id: mint.id(), fqdd: `Enclosure.0:${CONTROLLER}`, productName: 'Backplane' }],
  };
}
