import { instantOf, wireDate } from '../dates.js';
import { cycle, type Row, times } from '../rows.js';
import { type DeviceSpec, makeDevice } from './device.js';
import type { Mint } from './mint.js';

const FORMS = {
  M1000e: { slots: 16, serverType: 'BladeServer', iomModel: 'MXL 10/40GbE', iomKind: 'FORCE10IOM' },
  FX: { slots: 8, serverType: 'FXServer', iomModel: 'FN410T', iomKind: 'FX2_IOM' },
} as const;

/** A chassis under construction, as a ManagedDevice and as a Chassis with the same refId. */
export interface Enclosure {
  form: (typeof FORMS)[keyof typeof FORMS];
  device: Row;
  chassis: Row & { servers: Row[]; ioms: Row[] };
}

export function makeEnclosure(
  mint: Mint,
  formName: keyof typeof FORMS,
  spec: Pick<DeviceSpec, 'name' | 'credId' | 'ipAddress'>,
): Enclosure {
  const device = makeDevice(mint, {
    ...spec,
    deviceType: `Chassis${formName}`,
    model: formName === 'FX' ? 'PowerEdge FX2s' : 'PowerEdge M1000e',
    firmware: 'chassis',
  });
  const chassis = {
    refId: device.refId,
    refType: 'chassisRefType',
    deviceType: device.deviceType,
    name: spec.name,
    displayName: spec.name,
    serviceTag: device.serviceTag,
    assetTag: '',
    managementIP: device.ipAddress,
    managementIPStatic: true,
    credentialRefId: spec.credId,
    health: device.health,
    midPlaneVersion: '1.1',
    defaultPowerCapUpperBoundWatts: formName === 'FX' ? 3371 : 16_685,
    lastUpdateTime: device.inventoryDate,
    controllers: times(formName === 'FX' ? 1 : 2, (index) => ({
      controllerName: `CMC-${index + 1}`,
      controllerPresent: true,
      controllerPrimary: index === 0,
      controllerFWVersion: device.compliance === 'COMPLIANT' ? '5.12' : '5.01',
    })),
    servers: [],
    ioms: [],
  };
  return { form: FORMS[formName], device, chassis };
}

/** The chassis knows a module by an id of its own, so the two join only by tag or address. */
export function addIoModule(mint: Mint, { form, chassis }: Enclosure, credId: unknown): Row {
  const slot = chassis.ioms.length + 1;
  const device = makeDevice(mint, {
    name: `${chassis.name}-iom-a${slot}`,
    deviceType: 'dellswitch',
    discoverDeviceType: form.iomKind,
    model: form.iomModel,
    idPrefix: 'dell_iom',
    firmware: 'switch',
    credId,
  });
  device.chassisId = chassis.refId;
  chassis.ioms.push({
    id: mint.id(),
    managementIP: device.ipAddress,
    managementIPStatic: false,
    serviceTag: device.serviceTag,
    health: device.health,
    model: device.model,
    slot,
    location: `A${slot}`,
    supported: true,
  });
  return device;
}

export function seatServer({ chassis }: Enclosure, device: Row): void {
  chassis.servers.push({
    serviceTag: device.serviceTag,
    managementIP: device.ipAddress,
    model: device.model,
    health: device.health,
    slotName: `SLOT-${String(chassis.servers.length + 1).padStart(2, '0')}`,
  });
}

const SENSOR_EVENTS = [
  ['INFO', 'The chassis was powered on.'],
  ['WARNING', 'Power supply 2 lost its input.'],
  ['INFO', 'Power supply 2 is working again.'],
  ['CRITICAL', 'Fan 4 is below its lowest safe speed.'],
] as const;

export function sensorLog(chassis: Row): Row[] {
  const end = instantOf(chassis.lastUpdateTime) ?? Date.UTC(2016, 5, 1);
  const length = chassis.health === 'RED' ? 4 : 3;
  return times(length, (index) => {
    const [severity, message] = cycle(SENSOR_EVENTS, index);
    return { logTime: wireDate(end - (length - index) * 3_600_000), severity, message };
  });
}
