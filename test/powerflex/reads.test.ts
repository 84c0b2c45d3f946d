import { expect, onTestFinished, test, vi } from 'vitest';
import { on, reads } from '../support/gateway.js';
import { json, stubbedPowerFlex } from '../support/stub.js';

const { start } = on('powerflex');
const APPLIANCE = '{ appliance { product version supports } }';

test('says what it is and what it supports, and asks about what a release may lack', async () => {
  const { data } = await start({ behaviour: { missingCollections: ['User', 'NTP'] } });
  const { product, version, supports } = (await data(APPLIANCE)).appliance;
  expect([product, version]).toEqual(['POWERFLEX_MANAGER', '4.6.0.0']);
  expect(supports).toEqual(expect.arrayContaining(['NETWORKS', 'DHCP', 'DEPLOYMENT_CANCEL']));
  expect(supports.filter((name) => /^(CHASSIS|TEARDOWN|USERS|NTP)$/.test(name))).toEqual([]);
});

test('ASM says the same with no call but its login, and version 3 is known by its own', async () => {
  const { asm, data } = await on('asm').start();
  expect((await data(APPLIANCE)).appliance).toEqual({
    product: 'ASM',
    version: null,
    supports: expect.arrayContaining(['CHASSIS', 'TEARDOWN', 'USERS']),
  });
  expect(asm.callCount).toBe(1);
  const accounts = [{ username: 'a', password: 'b', domain: 'VXFMLOCAL', role: 'Administrator' }];
  const three = await on('asm').start({ accounts }, { asmDomain: 'VXFMLOCAL' });
  expect(await three.data('{ appliance { name } }')).toEqual({
    appliance: { name: 'PowerFlex Manager 3' },
  });
});

test('a list that it lacks fails with no call, and a link to one is empty', async () => {
  const { asm, data, query } = await start();
  for (const field of [
    'chassisList { totalCount }',
    'chassis(id: "c") { id }',
    'addOnModules { nodes { id } }',
    'settings { wizardStatus { setupCompleted } }',
  ])
    expect((await query(`{ ${field} }`)).codes, field).toEqual(['ASM_UNSUPPORTED']);
  expect(reads(asm)).toEqual([]);
  const answer = await data(`{
    devices(first: 200) { nodes { chassis { id } } }
    housed: devices(filter: { chassis: {} }) { totalCount }
    credentials(first: 1) { nodes { chassisList { totalCount } } }
    node(id: "nothing") { id } }`);
  expect(answer.devices.nodes.filter(({ chassis }) => chassis)).toEqual([]);
  expect(answer).toMatchObject({
    housed: { totalCount: 0 },
    credentials: { nodes: [{ chassisList: { totalCount: 0 } }] },
    node: null,
  });
});

test.each(['error', 'html'])(
  'without /Network and /User (%s), embedded copies stand in and their lists fail',
  async (notFoundBody) => {
    const document =
      '{ templates { nodes { networks { refId name vlanId } assignedUsers { username } } } }';
    const whole = await (await start()).data(document);
    const { data, query } = await start({
      behaviour: { missingCollections: ['Network', 'User'], notFoundBody },
    });
    expect(whole.templates.nodes[0].networks).toHaveLength(3);
    expect(await data(document)).toEqual(whole);
    for (const field of [
      'networks { totalCount }',
      'network(id: "n") { id }',
      'users { totalCount }',
    ])
      expect((await query(`{ ${field} }`)).codes, field).toEqual(['ASM_UNSUPPORTED']);
  },
);

test("a web server's 404 everywhere is not taken for a release without networks", async () => {
  const { query } = await stubbedPowerFlex({ '*': { status: 404 } });
  expect((await query('{ networks { totalCount } appliance { version supports } }')).codes).toEqual(
    ['ASM_ERROR'],
  );
});

test('reads compliance from its own reports', async () => {
  const report = {
    id: 'd',
    compliant: false,
    canUpdate: true,
    firmwareRepositoryName: 'Catalogue',
    firmwareComplianceReportComponents: [
      {
        name: 'BIOS',
        compliant: false,
        currentVersion: { firmwareVersion: '1.0' },
        targetVersion: { firmwareVersion: '1.2' },
      },
    ],
  };
  const { data, query } = await stubbedPowerFlex({
    '/ManagedDevice/d': json({ refId: 'd' }),
    '/Deployment/s': json({ id: 's' }),
    '/ManagedDevice/d/firmware/compliancereport': json(report),
    '/Deployment/s/firmware/compliancereport': json([report]),
  });
  const fields =
    'device { refId } compliance canUpdate repositoryName firmware { name version targetVersion compliance }';
  const expected = {
    device: { refId: 'd' },
    compliance: 'NONCOMPLIANT',
    canUpdate: true,
    repositoryName: 'Catalogue',
    firmware: [{ name: 'BIOS', version: '1.0', targetVersion: '1.2', compliance: 'NONCOMPLIANT' }],
  };
  expect(
    await data(
      `{ device(id: "d") { complianceReport { ${fields} } } deployment(id: "s") { complianceReports { ${fields} } } }`,
    ),
  ).toEqual({
    device: { complianceReport: expected },
    deployment: { complianceReports: [expected] },
  });
  expect(
    (await query('{ device(id: "d") { complianceReport(repositoryId: "r") { refId } } }')).codes,
  ).toEqual(['ASM_UNSUPPORTED']);
});

const CHEAP = [
  [
    'devices(filter: { name: { contains: "node-1" } }) { nodes { name } }',
    /filter=co,displayName,node-1.*includeFacts=false/,
  ],
  ['devices(filter: { health: { eq: RED } }) { nodes { name } }', /filter=eq,health,RED/],
  ['templates(filter: { draft: { eq: false } }) { nodes { name } }', /filter=eq,draft,false/],
  ['deployments(orderBy: [{ field: CREATED_AT }]) { nodes { name } }', /sort=createdDate/],
  ['deployments { nodes { name status } }', /includeTemplate=false&includeDevices=false/],
  ['deployments { nodes { templateName } }', /\?includeDevices=false/],
  [
    'deployments(filter: { templateName: { contains: "Hyper" } }) { nodes { name } }',
    /\?(?!.*includeTemplate)/,
  ],
  [
    'deployments { nodes { name devices { name deployments { templateName members { status } } } } }',
    /\?(?!include)/,
  ],
  [
    'a: deployments { nodes { name } } b: templates { nodes { deployments { nodes { members { status } } } } }',
    /\?/,
  ],
];

test('asks for less, and answers the same if that is ignored or refused', {
  tags: 'heavy',
}, async () => {
  const include = ['includeFacts', 'includeTemplate', 'includeDevices'];
  const usual = await start();
  const odd = [
    await start({ behaviour: { ignoredParameters: [...include, 'filter', 'sort'] } }),
    await start({
      behaviour: {
        refusedParameters: include,
        refusedColumns: ['displayName', 'health', 'draft', 'createdDate'],
      },
    }),
  ];
  await usual.data('{ appliance { product } }');
  for (const [field, call] of CHEAP) {
    usual.asm.resetCalls();
    const answer = await usual.data(`{ ${field} }`);
    expect(reads(usual.asm)[0]).toMatch(call);
    for (const { data } of odd) expect(await data(`{ ${field} }`), field).toEqual(answer);
  }
  odd[1].asm.resetCalls();
  await odd[1].data('{ deployments { nodes { name } } }');
  expect(reads(odd[1].asm)).toEqual([expect.not.stringContaining('include')]);
});

test('tokens are renewed before they expire, and given up at shutdown', async () => {
  const { asm, data, gateway } = await start();
  onTestFinished(() => void vi.useRealTimers());
  for (const _ of [1, 2]) {
    await data('{ devices { totalCount } }');
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 6 * 60_000 });
  }
  await gateway.close();
  expect(asm.calls.map(({ path, status }) => `${path.split('/').at(-1)} ${status}`)).toEqual([
    'Authenticate 401',
    'login 200',
    'count 200',
    'update-token 200',
    'count 200',
    'update-token 200',
    'logout 204',
  ]);
});

test('a deploy form has the parameters that a template has only for deployment', async () => {
  const template = (parameters) => json({ id: 't', components: [{ resources: [{ parameters }] }] });
  const { data } = await stubbedPowerFlex({
    '/ServiceTemplate/t': ({ query }) =>
      template([
        { id: 'a' },
        ...(query.has('forDeployment') ? [{ id: 'ip', requiredAtDeployment: true }] : []),
      ]),
  });
  expect(await data('{ template(id: "t") { deploymentParameters { parameterId } } }')).toEqual({
    template: { deploymentParameters: [{ parameterId: 'ip' }] },
  });
});
