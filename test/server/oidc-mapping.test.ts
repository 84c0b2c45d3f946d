import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { writes } from '../support/gateway.js';
import { mockIssuer, startWithIssuer } from '../support/issuer.js';
import { RESTING } from '../support/mirror.js';

const USERS = '{ users { totalCount } }';
const WRITE = 'mutation { disableNtp { errors { code } } }';
const VIEWER = '{ viewer { roles mutations hiddenTypes } }';
const AUTH0 = 'https://asm.example.com/roles';

const fileWith = (rolesClaim, clock = 'clock') => `
roles:
  clock: { mutations: [disableNtp], hide: [USER] }
  guest: { hide: [USER, CREDENTIAL] }
oidc:
  rolesClaim: ${rolesClaim}
  roles: { Time Keepers: ${clock}, Asm.Auditor: [read, guest] }
  defaultRole: guest
`;

async function startWith(text, settings = {}) {
  const config = join(folderWith({ 'gateway.yaml': text }), 'gateway.yaml');
  const issuer = await mockIssuer();
  const rig = await startWithIssuer(issuer, { config, oidcWriteScope: 'Asm.Write', ...settings });
  const holderOf = (claims) => rig.as(issuer.token(claims));
  async function allowed(claims) {
    const answers = {
      users: await holderOf(claims).query(USERS),
      write: await holderOf(claims).query(WRITE),
    };
    for (const { codes } of Object.values(answers))
      expect([[], ['FORBIDDEN']]).toContainEqual(codes);
    return Object.keys(answers).filter((name) => !answers[name].errors);
  }
  return { ...rig, issuer, config, holderOf, allowed };
}

test.each([
  ['Entra ID', 'roles', (roles) => ({ roles })],
  ['Keycloak', 'realm_access.roles', (roles) => ({ realm_access: { roles } })],
  ['Auth0', AUTH0, (roles) => ({ [AUTH0]: roles })],
  ['AD FS', 'role', (roles) => ({ role: roles.length === 1 ? roles[0] : roles })],
])('the roles in a token shaped as by %s decide what it may do', async (_, claim, claimsWith) => {
  // One subject throughout, and kept answers: neither may carry rights from one token to the next.
  const { allowed, asm } = await startWith(fileWith(claim), RESTING);
  expect(await allowed(claimsWith(['Asm.Auditor']))).toEqual(['users']);
  expect(await allowed(claimsWith(['Time Keepers', 'Asm.Auditor']))).toEqual(['users', 'write']);
  expect(await allowed(claimsWith(['Time Keepers']))).toEqual(['write']);
  expect(await allowed(claimsWith(['write', 'clock']))).toEqual([]);
  expect(await allowed({})).toEqual([]);
  expect(await allowed({ roles: ['Asm.Write'] })).toEqual(['users', 'write']);
  expect(writes(asm)).toHaveLength(3);
});

test("the manual's example gives the roles that it says", async () => {
  const [, example] = /```yaml\n(.*?)```/s.exec(readFileSync('docs/company-logins.md', 'utf8'));
  const { holderOf } = await startWith(example);
  const viewerWith = async (...roles) =>
    (await holderOf({ realm_access: { roles } }).data(VIEWER)).viewer;
  expect(await viewerWith('Asm.Deployer')).toEqual({
    roles: ['ci'],
    mutations: ['deployTemplate'],
    hiddenTypes: [],
  });
  expect(await viewerWith('offline_access')).toEqual({
    roles: ['guest'],
    mutations: [],
    hiddenTypes: ['CREDENTIAL', 'USER'],
  });
  expect((await viewerWith('Asm.Admin')).roles).toEqual(['write']);
});

test('a reload maps tokens anew and ends the streams that lost rights, without asking the issuer', async () => {
  const { gateway, issuer, config, holderOf, allowed } = await startWith(
    fileWith('roles', 'write'),
  );
  const claims = { roles: ['Time Keepers'] };
  expect(await allowed(claims)).toEqual(['users', 'write']);
  const stream = await holderOf(claims).subscribe(
    'subscription { deviceHealthChanged { __typename } }',
  );
  writeFileSync(config, fileWith('roles', 'guest'));
  expect(await gateway.reload()).toMatchObject({ ok: true });
  expect((await stream.rest()).at(-1).errors).toMatchObject([
    { extensions: { code: 'FORBIDDEN' } },
  ]);
  expect(await allowed(claims)).toEqual([]);
  expect(issuer.calls).toHaveLength(2);
});
