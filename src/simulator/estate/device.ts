import { wireDate } from '../dates.js';
import { type Row, textOf } from '../rows.js';
import { deviceFacts, switchFacts } from './bulk.js';
import { type FirmwareFamily, installedFirmware } from './firmware.js';
import type { Mint } from './mint.js';

export interface DeviceSpec {
  deviceType: string;
  model: string;
  name: string;
  credId: unknown;
  discoverDeviceType?: string;
  manufacturer?: string;
  /** Switches and storage have ids made of this and their address. */
  idPrefix?: string;
  firmware?: FirmwareFamily;
  serviceTag?: string;
  ipAddress?: string;
}

export const HEALTH_MESSAGES = {
  GREEN: 'OK',
  YELLOW: 'A component reports a warning.',
  RED: 'A component has failed.',
  UNKNOWN: 'The device did not answer.',
};

function randomHealth(mint: Mint): keyof typeof HEALTH_MESSAGES {
  return mint.chance(0.72) ? 'GREEN' : mint.oneOf(['YELLOW', 'YELLOW', 'RED', 'RED', 'UNKNOWN']);
}

/** A ManagedDevice. As in recordings, what is unset is left out rather than null. */
export function makeDevice(mint: Mint, spec: DeviceSpec): Row {
  const ipAddress = spec.ipAddress ?? mint.address();
  const serviceTag = spec.serviceTag ?? mint.serviceTag();
  const health = randomHealth(mint);
  const discovered = mint.time();
  const inventoryDate = wireDate(discovered + 30 * 86_400_000);
  const device: Row = {
    refId: spec.idPrefix ? `${spec.idPrefix}-${ipAddress}` : mint.id(),
    ipAddress,
    serviceTag,
    model: spec.model,
    deviceType: spec.deviceType,
    displayName: spec.name,
    state: 'DISCOVERED',
    manufacturer: spec.manufacturer ?? 'Dell',
    health,
    healthMessage: HEALTH_MESSAGES[health],
    operatingSystem: 'N/A',
    numberOfCPUs: 0,
    nics: 0,
    memoryInGB: 0,
    discoveredDate: wireDate(discovered),
    inventoryDate,
    credId: spec.credId,
    failuresCount: 0,
    facts: spec.firmware === 'switch' ? switchFacts(mint.rowSize) : deviceFacts,
  };
  if (spec.discoverDeviceType) device.discoverDeviceType = spec.discoverDeviceType;
  if (spec.firmware) {
    const upToDate = mint.chance(0.7);
    device.compliance = upToDate ? 'COMPLIANT' : 'NONCOMPLIANT';
    device.complianceCheckDate = inventoryDate;
    device.firmwareDeviceInventories = installedFirmware(mint, spec.firmware, upToDate).map(
      (item) => Object.assign(item, { ipaddress: ipAddress, servicetag: serviceTag }),
    );
  }
  return device;
}

export const isServer = (device: Row): boolean => textOf(device.deviceType).endsWith('Server');

export const isSwitch = (device: Row): boolean => textOf(device.deviceType).endsWith('switch');

export const isStorage = (device: Row): boolean =>
  ['equallogic', 'compellent', 'netapp', 'emcvnx'].includes(textOf(device.deviceType));

export const isGateway = (device: Row): boolean => device.deviceType === 'scaleio';

export const isVmManager = (device: Row): boolean =>
  ['vcenter', 'scvmm'].includes(textOf(device.deviceType));

export const puppetCertName = (device: Row): string =>
  textOf(device.puppetCertName) ||
  (isServer(device)
    ? `${textOf(device.deviceType)}-${textOf(device.serviceTag)}`.toLowerCase()
    : textOf(device.refId));
