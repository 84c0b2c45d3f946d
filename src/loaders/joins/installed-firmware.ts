import { readOrNull } from '../../asm/model/fields.js';
import { complianceReports } from '../../asm/resources/compliance.js';
import { deviceFirmware, devices } from '../../asm/resources/device.js';
import { discoveryResult } from '../../asm/resources/discovery.js';
import { servers } from '../../asm/resources/server.js';
import { serverFirmware } from '../../asm/resources/server-parts.js';
import type { Row } from '../../asm/wire/value.js';
import { GatewayError } from '../../base/errors.js';
import type { Join } from '../link.js';
import type { Loaders } from '../loaders.js';
import { complianceOf } from './firmware.js';
import { serverOfDevice } from './hardware.js';
import { byReference } from './references.js';

// Each join here gives a row that holds the firmware as a device of ASM 8 does.

const partsIn = (holder: Row | null) => (holder ? devices.fields.firmware.read(holder) : []);
const holding = (parts: Row[]): Row => ({ firmwareDeviceInventories: parts });

/** Whether firmware is left out of devices, and compared in reports of another form. */
const reportsApart = ({ client }: Loaders) =>
  client.appliance.capabilities.product.has('COMPLIANCE_REPORTS');

const reportOf: Join<Row | null> = (device, loaders) => complianceOf(device, undefined, loaders);

/** The mirror keeps no others, so no others are taken from a live row. */
const SERVER_PROPERTIES = Object.values(serverFirmware.fields).flatMap((field) => field.properties);

const listedByServer: Join<Row[]> = async (device, loaders) => {
  const hasNoHardware = /^softwareOnly/i.test(readOrNull(devices.fields.deviceType, device) ?? '');
  const server = hasNoHardware ? null : await serverOfDevice(device, loaders);
  return (server ? servers.fields.firmware.read(server) : []).map((part) =>
    Object.fromEntries(
      SERVER_PROPERTIES.flatMap((name) => (name in part ? [[name, part[name]]] : [])),
    ),
  );
};

const { name, version, componentId } = deviceFirmware.fields;

/** No id is known to be shared by the lists, so the fields that agree decide, the most first. */
const LIKENESSES = [[name, componentId, version], [name, componentId], [name, version], [name]];

/** Gives each of `parts` what only its like among `others` has. The rest are those like none. */
function completed(parts: Row[], others: Row[]): { parts: Row[]; rest: Row[] } {
  const rest = new Set(others);
  const likes = new Map<Row, Row>();
  for (const fields of LIKENESSES) {
    const keyOf = (part: Row) => JSON.stringify(fields.map((field) => readOrNull(field, part)));
    const waiting = [...rest].map((other) => ({ other, key: keyOf(other) }));
    for (const part of parts) {
      if (likes.has(part)) continue;
      const key = keyOf(part);
      const like = waiting.find((each) => each.key === key && rest.has(each.other))?.other;
      if (like && rest.delete(like)) likes.set(part, like);
    }
  }
  const filled = parts.map((part) => {
    const own = Object.entries(part).filter(([, value]) => (value ?? '') !== '');
    const like = likes.get(part);
    // A comparison that was made just now goes before one that was stored.
    const { firmwareComplianceComponents = part.firmwareComplianceComponents } = like ?? {};
    return { ...like, ...Object.fromEntries(own), firmwareComplianceComponents };
  });
  return { parts: filled, rest: [...rest] };
}

/** Servers come many to a call, and reports one. */
async function firmwareElsewhere(device: Row, loaders: Loaders): Promise<Row> {
  const listed = await listedByServer(device, loaders);
  return holding(listed.length > 0 ? listed : partsIn(await loaders.follow(reportOf, device)));
}

export const firmwareOfDevice: Join<Row> = (device, loaders) =>
  reportsApart(loaders) && partsIn(device).length === 0
    ? firmwareElsewhere(device, loaders)
    : device;

/** What only the report lists comes last, so that nothing that fails to comply is missed. */
export const comparedFirmwareOfDevice: Join<Row> = async (device, loaders) => {
  const installed = partsIn(await loaders.follow(firmwareOfDevice, device));
  if (installed.length === 0) return holding([]);
  const { parts, rest } = completed(installed, partsIn(await loaders.follow(reportOf, device)));
  return holding([...parts, ...rest]);
};

const deviceOfResult = byReference(devices, discoveryResult.fields.deviceRefId);

export const comparedFirmwareOfResult: Join<Row> = async (result, loaders) => {
  const device = partsIn(result).length > 0 ? await deviceOfResult(result, loaders) : null;
  const report = device && (await loaders.follow(reportOf, device));
  return holding(completed(partsIn(result), partsIn(report)).parts);
};

export const deviceOfReport = byReference(devices, complianceReports.fields.refId);

/** PowerFlex Manager's report has no component or PCI ids, and a server's own list has. */
export const identifiedFirmwareOfReport: Join<Row> = async (report, loaders) => {
  const device = reportsApart(loaders) ? await deviceOfReport(report, loaders) : null;
  return device
    ? holding(completed(partsIn(report), await listedByServer(device, loaders)).parts)
    : report;
};

export const partWithOffers: Join<Row> = (part, loaders) => {
  if (!reportsApart(loaders)) return part;
  throw new GatewayError(
    'ASM_UNSUPPORTED',
    "PowerFlex Manager's compliance reports do not name the packages that a repository offers. `targetVersion` has the version.",
  );
};
