import { openShape } from '../model/extra.js';
import { flag, text } from '../model/fields.js';
import { resource } from '../model/resource.js';
import {
  allSuccessor,
  HISTORY_DATE_COLUMNS,
  HISTORY_USER_COLUMNS,
  history,
  refId,
  successor,
} from './common.js';

const columns = {
  username: 'userName',
  domain: 'domainName',
  firstName: 'firstName',
  lastName: 'lastName',
  email: 'email',
  phoneNumber: 'phoneNumber',
  enabled: 'enabled',
  role: 'role',
  ...HISTORY_USER_COLUMNS,
};

export const users = resource(
  openShape('User', 'An ASM account.', {
    refId: refId('userSeqId'),
    username: text('userName', 'The name to log in with.'),
    domain: successor(text('domainName', 'Its domain.')),
    firstName: text('firstName', 'The first name.'),
    lastName: text('lastName', 'The last name.'),
    email: successor(text('email', 'The e-mail address.')),
    phoneNumber: successor(text('phoneNumber', 'The phone number.')),
    role: text('role', 'Such as `Administrator` or `standard`.'),
    enabled: flag('enabled', 'Whether it may log in.'),
    system: successor(flag('systemUser', 'Whether it came with ASM.')),
    directoryGroup: successor(text('groupName', 'The directory group that it was imported from.')),
    directoryGroupDn: text('groupDN', 'The distinguished name of that group.'),
    ...allSuccessor(history),
    createdBy: history.createdBy,
  }),
  {
    path: '/User',
    xmlRoot: 'User',
    otherProperties: ['password', 'updatePassword', 'link'],
    on: {
      powerflex: {
        filterColumns: { ...columns, system: 'systemUser' },
        sortColumns: { ...columns, ...HISTORY_DATE_COLUMNS },
      },
    },
  },
);
