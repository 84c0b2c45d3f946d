import { openShape } from '../model/extra.js';
import { flag, text } from '../model/fields.js';
import { resource } from '../model/resource.js';
import { history, refId } from './common.js';

export const users = resource(
  openShape('User', 'An ASM account.', {
    refId: refId('userSeqId'),
    username: text('userName', 'The name to log in with.'),
    domain: text('domainName', 'Its domain.'),
    firstName: text('firstName', 'The first name.'),
    lastName: text('lastName', 'The last name.'),
    email: text('email', 'The e-mail address.'),
    phoneNumber: text('phoneNumber', 'The phone number.'),
    role: text('role', 'Such as `Administrator` or `standard`.'),
    enabled: flag('enabled', 'Whether it may log in.'),
    system: flag('systemUser', 'Whether it came with ASM.'),
    directoryGroup: text('groupName', 'The directory group that it was imported from.'),
    directoryGroupDn: text('groupDN', 'The distinguished name of that group.'),
    ...history,
  }),
  { path: '/User', xmlRoot: 'User', otherProperties: ['password', 'updatePassword', 'link'] },
);
