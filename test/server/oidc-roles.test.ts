import { expect, test } from 'vitest';
import { rolesOf } from '../../src/engine/access/oidc-roles.js';

const roles = new Map([
  ['Deployer', ['ci']],
  ['Night Shift', ['wallboard', 'ci']],
]);
const AUTH0 = 'https://asm.example.com/roles';

test.each([
  ['roles', { roles: ['Deployer', 'Other'] }, ['ci']],
  ['roles', { roles: ['Night Shift', 'Deployer'] }, ['ci', 'wallboard']],
  ['role', { role: 'Night Shift' }, ['ci', 'wallboard']],
  ['realm_access.roles', { realm_access: { roles: ['Deployer'] } }, ['ci']],
  [
    'resource_access.a.b.roles',
    { resource_access: { a: {}, 'a.b': { roles: 'Deployer' } } },
    ['ci'],
  ],
  [AUTH0, { [AUTH0]: ['Deployer'] }, ['ci']],
  ['scp', { scp: 'openid Deployer' }, ['ci']],
  ['roles', { scope: 'openid asm:write' }, ['write']],
  ['roles', { scp: ['asm:write'], roles: ['Deployer'] }, ['ci', 'write']],
  ['groups', { roles: ['asm:write'] }, ['write']],
  ['roles', {}, ['guest']],
  ['roles', { roles: ['write', 'ci', 'deployer', 'constructor', 'no asm:write'] }, ['guest']],
  ['roles', { roles: [null, 1, ['Deployer'], { Deployer: true }], scope: 7 }, ['guest']],
  ['groups', { groups: ['asm:write'], roles: ['Deployer'] }, ['guest']],
  ['realm_access.roles', { realm_access: null, realm: { roles: ['Deployer'] } }, ['guest']],
  ['realm_access.roles', { realm_access: ['Deployer'] }, ['guest']],
])('with the claim %s, %j has the roles %j', (rolesClaim, claims, expected) => {
  expect(rolesOf(claims, { rolesClaim, roles, defaultRole: 'guest' }, 'asm:write')).toEqual(
    expected,
  );
});
