import { type Row, rowOf, rowsOf, textOf } from '../rows.js';
import type { Account, Estate } from '../types.js';

export interface Collection {
  /** The path segment, and the XML element of one row. */
  name: string;
  list: Exclude<keyof Estate, 'settings'>;
  idProperty: string;
  /** Must be given and unique. */
  nameProperty?: string;
  /** Only those attested for ASM itself. */
  filterColumns?: string[];
  sortColumns?: string[];
  /** Reads a column that is not simply the property of that name. */
  readColumn?(row: Row, column: string): unknown;
  /** Whether a standard user sees the row. Without it, all rows are seen. */
  isSharedWith?(row: Row, account: Account): boolean;
}

export const readColumn = (collection: Collection, row: Row, column: string): unknown =>
  collection.readColumn ? collection.readColumn(row, column) : row[column];

const renaming = (properties: Record<string, string>) => (row: Row, column: string) =>
  row[properties[column] ?? column];

const isSharedWith = (row: Row, { username }: Account): boolean =>
  (row.owner ?? row.createdBy) === username ||
  row.allUsersAllowed === true ||
  rowsOf(row.assignedUsers).some((user) => user.userName === username);

export const DEVICES: Collection = {
  name: 'ManagedDevice',
  list: 'devices',
  idProperty: 'refId',
  filterColumns: ['refId'],
  readColumn: renaming({ vendor: 'manufacturer', compliant: 'compliance' }),
};

const CHASSIS_COLUMNS = ['health', 'managementIP', 'serviceTag', 'credentialRefId'];

export const CHASSIS: Collection = {
  name: 'Chassis',
  list: 'chassis',
  idProperty: 'refId',
  filterColumns: CHASSIS_COLUMNS,
  sortColumns: CHASSIS_COLUMNS,
};

export const SERVERS: Collection = {
  name: 'Server',
  list: 'servers',
  idProperty: 'refId',
  filterColumns: ['serviceTag'],
};

export const COUNTED_SERVERS: Collection = {
  ...SERVERS,
  filterColumns: ['health', 'managementIP', 'serviceTag', 'powerState', 'credentialId'],
};

export const TEMPLATES: Collection = {
  name: 'ServiceTemplate',
  list: 'templates',
  idProperty: 'id',
  nameProperty: 'templateName',
  readColumn: renaming({ name: 'templateName' }),
  isSharedWith,
};

export const DEPLOYMENTS: Collection = {
  name: 'Deployment',
  list: 'deployments',
  idProperty: 'id',
  nameProperty: 'deploymentName',
  readColumn: renaming({
    name: 'deploymentName',
    deploymentDesc: 'deploymentDescription',
    health: 'deploymentHealthStatusType',
  }),
  isSharedWith,
};

export const DEVICE_GROUPS: Collection = {
  name: 'DeviceGroup',
  list: 'deviceGroups',
  idProperty: 'groupSeqId',
  nameProperty: 'groupName',
  filterColumns: [
    'name',
    'description',
    'users',
    'devices',
    'createdBy',
    'updatedBy',
    'createdDate',
    'updatedDate',
  ],
  sortColumns: ['updatedBy', 'updatedDate'],
  readColumn(row, column) {
    switch (column) {
      case 'name':
        return row.groupName;
      case 'description':
        return row.groupDescription;
      case 'users':
        return rowsOf(rowOf(row.groupUserList).groupUsers).map((user) => user.userName);
      case 'devices':
        return rowsOf(rowOf(row.managedDeviceList).managedDevices).map((device) => device.refId);
      default:
        return row[column];
    }
  },
};

export const CREDENTIALS: Collection = {
  name: 'Credential',
  list: 'credentials',
  idProperty: 'id',
  nameProperty: 'label',
  readColumn: (entry, column) => rowOf(entry.credential)[column],
};

export const NETWORKS: Collection = {
  name: 'Network',
  list: 'networks',
  idProperty: 'id',
  nameProperty: 'name',
};

export const FIRMWARE_REPOSITORIES: Collection = {
  name: 'FirmwareRepository',
  list: 'firmwareRepositories',
  idProperty: 'id',
  nameProperty: 'name',
};

export const OS_REPOSITORIES: Collection = {
  name: 'OSRepository',
  list: 'osRepositories',
  idProperty: 'id',
  nameProperty: 'name',
};

export const USERS: Collection = {
  name: 'User',
  list: 'users',
  idProperty: 'userSeqId',
  nameProperty: 'userName',
};

export const ADD_ON_MODULES: Collection = {
  name: 'AddOnModule',
  list: 'addOnModules',
  idProperty: 'id',
};

export const DISCOVERY_REQUESTS: Collection = {
  name: 'DiscoveryRequest',
  list: 'discoveryRequests',
  idProperty: 'id',
};

export const idOf = (collection: Collection, row: Row): string =>
  textOf(readColumn(collection, row, collection.idProperty));
