import { at, flag, readOrNull, shape, text, verbatim } from '../model/fields.js';
import { resource } from '../model/resource.js';
import { asRows, type Row } from '../wire/value.js';
import { allSuccessor } from './common.js';
import { compliance, devices } from './device.js';

/** Below a device or a deployment, on PowerFlex Manager. */
export const REPORT_PATH = '/firmware/compliancereport';

/** The row of a device that has no report, so that the mirror can keep that fact too. */
export const isNoReport = (row: Row) => row.isNoReport === true;

const rowOf = (refId: string, report: Row | null): Row =>
  report ? { ...fromReport(report), refId } : { refId, isNoReport: true };

/** The devices, as ASM answers when it is asked to compare their firmware. */
export const complianceReports = resource(
  shape('ComplianceReport', "A device's firmware, compared with a repository.", {
    refId: verbatim('refId', 'The `refId` of the device.'),
    ...compliance,
    ...allSuccessor({
      repositoryName: text('firmwareRepositoryName', 'The repository that it was compared with.'),
      canUpdate: flag('canUpdate', 'Whether it can be updated now.'),
    }),
  }),
  {
    path: '/ManagedDevice/withcompliance',
    xmlRoot: 'ManagedDevice',
    filterColumns: { refId: 'refId' },
    rowBytes: devices.rowBytes,
    maxSingleGets: devices.maxSingleGets,
    on: { powerflex: { below: { parent: devices, path: REPORT_PATH, rowOf } } },
  },
);

const compliant = flag('compliant', '');

function stateOf(row: Row): unknown {
  const isCompliant = readOrNull(compliant, row);
  return isCompliant === null ? row.compliant : isCompliant ? 'COMPLIANT' : 'NONCOMPLIANT';
}

/** One of PowerFlex Manager's reports, under the property names of ASM's. */
export const fromReport = (report: Row): Row => ({
  ...report,
  refId: report.id,
  compliance: stateOf(report),
  firmwareDeviceInventories: asRows(report.firmwareComplianceReportComponents).map((part) => ({
    name: part.name,
    version: at(part, 'currentVersion', 'firmwareVersion'),
    componentType: at(part, 'currentVersion', 'firmwareType'),
    // The manual and Dell's Go client spell it differently.
    lastUpdateTime:
      at(part, 'currentVersion', 'firmwareLastUpdateTime') ||
      at(part, 'currentVersion', 'firmwareLastUpdate'),
    targetVersion: at(part, 'targetVersion', 'firmwareVersion'),
    firmwareComplianceComponents: { compliantState: stateOf(part) },
  })),
});
