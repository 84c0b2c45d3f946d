import { describe, expect, test } from 'vitest';
import { FORMATS, on, reads, writes } from '../support/gateway.js';
import { hasReference, parametersIn, sampleDeployment } from '../support/samples.js';
import { json, NOT_FOUND, stubbedPowerFlex } from '../support/stub.js';
import { deployHost, hostInput, templateNamed } from '../writes/host-template.js';

const { start } = on('powerflex');
const lastWrite = (asm) => {
  const { method, path, query, body } = writes(asm).at(-1);
  return {
    call: `${method} ${path.slice('/Api/V1'.length)}`,
    query: String(query),
    body: body && JSON.parse(body),
  };
};
const inAnHour = () => new Date(Date.now() + 3_600_000).toISOString();
const call = ({ query }, name, input) =>
  query(
    `mutation ($input: ${name[0].toUpperCase()}${name.slice(1)}Input!) { ${name}(input: $input) { errors { code } } }`,
    { input },
  );

test.each(FORMATS)(
  'in %s, a resource group is deployed, renamed, given a node, cancelled and deleted',
  { tags: 'heavy' },
  async (asmFormat) => {
    const rig = await start({}, { asmFormat });
    const { asm, data, mutate, subscribe } = rig;
    const id = await deployHost(rig);
    const read = async (selection) =>
      (await data(`{ deployment(id: "${id}") { ${selection} } }`)).deployment;
    const accepted = async (name, more = {}) =>
      expect((await mutate(name, { id, ...more })).errors, name).toEqual([]);
    asm.advanceJobs(2);
    expect(
      await read(
        'operationType currentStepCount totalNumOfSteps template { name } devices { state inUse }',
      ),
    ).toEqual({
      operationType: 'CREATE',
      currentStepCount: 3,
      totalNumOfSteps: 4,
      template: { name: 'Compute node' },
      devices: [{ state: 'DEPLOYING', inUse: true }],
    });
    asm.advanceJobs(5);
    await accepted('updateDeployment', { name: 'Renamed' });
    const [{ componentId }] = (await read('components { componentId }')).components;
    const { parameters } = hostInput(asm);
    expect(
      (await mutate('addDeploymentComponents', { id, components: [{ componentId }] })).errors,
    ).toMatchObject([{ code: 'MISSING_PARAMETER' }]);
    await accepted('addDeploymentComponents', { components: [{ componentId }], parameters });
    asm.advanceJobs();
    expect(await read('name operationType devices { kind }')).toEqual({
      name: 'Renamed',
      operationType: 'SCALEUP',
      devices: [{ kind: 'SERVER' }, { kind: 'SERVER' }],
    });

    await accepted('cancelDeployment');
    const stream = await subscribe(`subscription { deploymentChanged(id: "${id}") { status } }`);
    expect((await stream.next()).data.deploymentChanged.status).toBe('CANCELLING');
    asm.advanceJobs();
    expect(await stream.rest()).toMatchObject([
      { data: { deploymentChanged: { status: 'CANCELLED' } } },
    ]);
    const [{ refId }] = (await read('devices { refId }')).devices;
    await accepted('deleteDeployment', {
      serversInInventory: 'KEEP',
      serversManagedState: 'UNMANAGED',
    });
    expect(await data(`{ device(id: "${refId}") { managedState inUse } }`)).toEqual({
      device: { managedState: 'UNMANAGED', inUse: false },
    });
  },
);

test("a deployment is sent as Dell's clients send it", async () => {
  const { asm, mutate } = await start();
  const sent = async (name, more) => {
    expect((await mutate('deployTemplate', { ...hostInput(asm, name), ...more })).errors).toEqual(
      [],
    );
    const { serviceTemplate, ...rest } = lastWrite(asm).body;
    expect(serviceTemplate.id).toBe(asm.estate.templates[0].id);
    return rest;
  };
  const usual = { deploymentDescription: '', updateServerFirmware: true };
  expect(await sent('a')).toEqual({ ...usual, deploymentName: 'a', useDefaultCatalog: true });
  expect(reads(asm)[0]).toMatch(/\?forDeployment=true$/);
  const [firmwareRepositoryId, scheduledAt] = [asm.estate.firmwareRepositories[1].id, inAnHour()];
  expect(await sent('b', { firmwareRepositoryId, scheduledAt })).toEqual({
    ...usual,
    deploymentName: 'b',
    firmwareRepositoryId,
    scheduleDate: scheduledAt.replace('Z', '+00:00'),
  });
  expect(await sent('c', { updateServerFirmware: false })).toEqual({
    ...usual,
    deploymentName: 'c',
    updateServerFirmware: false,
  });
  const bad = {
    ...hostInput(asm),
    firmwareRepositoryId,
    useDefaultCatalog: true,
    scheduledAt: '2020-01-01T00:00:00Z',
  };
  expect((await mutate('deployTemplate', bad)).errors.map(({ code }) => code)).toEqual([
    'OUT_OF_RANGE',
    'INVALID_VALUE',
  ]);
});

test('a dry run asks the appliance too, and makes nothing', async () => {
  const { asm, mutate } = await start();
  const before = asm.estate.deployments.length;
  const dryRun = async (name) =>
    (await mutate('deployTemplate', { ...hostInput(asm, name), dryRun: true })).errors;
  expect(await dryRun('New')).toEqual([]);
  expect(await dryRun(asm.estate.deployments[0].deploymentName)).toMatchObject([
    { code: 'CONFLICT' },
  ]);
  asm.estate.devices = [];
  expect(await dryRun('New')).toMatchObject([
    { code: 'REFUSED', message: 'There are not enough free nodes.' },
  ]);
  expect([new Set(writes(asm).map(({ path }) => path)), asm.estate.deployments.length]).toEqual([
    new Set(['/Api/V1/Deployment/validate']),
    before,
  ]);
});

test.skipIf(!hasReference)(
  "a recorded node is copied as Dell's clients copy it, and shares nothing of its machine",
  async () => {
    const deployment = sampleDeployment('powerflex-4/deployment-list.json');
    const node = deployment.serviceTemplate.components[1];
    const { mutate, received } = await stubbedPowerFlex({
      '/Deployment/12345': json(deployment),
      'PUT /Deployment/12345': json(deployment),
    });
    expect(
      (
        await mutate('addDeploymentComponents', {
          id: '12345',
          components: [{ componentId: node.id }],
        })
      ).errors,
    ).toEqual([]);
    const sent = JSON.parse(received.at(-1).body);
    const [cluster, ...nodes] = sent.serviceTemplate.components;
    const copy = nodes.pop();
    expect(sent).toMatchObject({
      scaleUp: true,
      retry: true,
      teardown: false,
      serviceTemplate: { serverCount: 4 },
    });
    expect(nodes).toEqual(deployment.serviceTemplate.components.slice(1));
    expect(copy).toMatchObject({
      name: copy.id,
      brownfield: false,
      identifier: null,
      asmGUID: null,
      puppetCertName: null,
      osPuppetCertName: null,
      managementIpAddress: null,
    });
    expect([cluster.relatedComponents[copy.id], Object.keys(copy.relatedComponents)]).toEqual([
      copy.id,
      [cluster.id],
    ]);
    const kept = parametersIn({ components: [copy] }).filter(
      ({ resource, parameter }) =>
        resource.id === 'asm::server' && (parameter.value || parameter.guid),
    );
    expect(
      Object.fromEntries(kept.map(({ parameter }) => [parameter.id, parameter.value])),
    ).toEqual({
      razor_image: 'os_sles',
      scaleio_enabled: 'true',
      scaleio_role: 'hyperconverged',
      compression_enabled: 'false',
      replication_enabled: 'false',
      scaleio_mdm_role: 'standby_mdm',
    });
    for (const own of [
      node.id,
      node.name,
      node.puppetCertName,
      node.asmGUID,
      '/dev/sd',
      '10.1039.124',
    ])
      expect(
        JSON.stringify(copy, (key, value) => (key === 'options' ? undefined : value)),
      ).not.toContain(own);
  },
);

test('a locked template is cloned as a draft, and an unsigned catalogue is approved', async () => {
  const { asm, data, mutate } = await start();
  const { id } = templateNamed(asm, 'Storage only');
  expect(
    (
      await mutate(
        'cloneTemplate',
        { id, name: 'Mine' },
        'template { name draft locked serverCount }',
      )
    ).template,
  ).toEqual({ name: 'Mine', draft: true, locked: false, serverCount: 4 });
  expect(lastWrite(asm)).toMatchObject({
    call: 'POST /ServiceTemplate/cloneTemplate',
    body: { id, inConfiguration: false },
  });

  const made = await mutate(
    'createFirmwareRepository',
    { sourceLocation: 'https://files.example.com/unsigned.zip' },
    'firmwareRepository { id }',
  );
  asm.advanceJobs(5);
  expect(
    await data(
      `{ r: firmwareRepository(id: "${made.firmwareRepository.id}") { state downloadProgress } }`,
    ),
  ).toEqual({ r: { state: 'NEEDS_APPROVAL', downloadProgress: 100 } });
  expect(
    (
      await mutate(
        'approveFirmwareRepository',
        made.firmwareRepository,
        'firmwareRepository { state }',
      )
    ).firmwareRepository,
  ).toEqual({ state: 'AVAILABLE' });
  expect(lastWrite(asm).body).toEqual({});
});

describe.each([
  [
    'powerflex',
    [
      ['teardownDeployment', { id: 'd' }],
      ['teardownComponents', { id: 'd', componentIds: ['c'] }],
      ['migrateServer', { id: 'd', componentId: 'c' }],
      ['defineService', { body: {} }],
      ['compareService', { id: 'd' }],
      ['unmanageDevice', { id: 'd' }],
      ['updateChassis', { id: 'c' }],
      ['deleteChassis', { id: 'c' }],
      ['createUser', { username: 'u', role: 'r', password: 'p' }],
      ['updateUser', { id: '1' }],
      ['createAddOnModule', { uploadUrl: 'u' }],
      ['updateWizardStatus', {}],
      ['startChassisDiscovery', { body: {} }],
    ],
  ],
  [
    'asm',
    [
      ['cancelDeployment', { id: 'd' }],
      ['deleteDeployment', { id: 'd', serversInInventory: 'KEEP' }],
      ['deployTemplate', { templateId: 't', name: 'n', scheduledAt: inAnHour() }],
      ['deployTemplate', { templateId: 't', name: 'n', useDefaultCatalog: true }],
      ['approveFirmwareRepository', { id: 'r' }],
      ['startFirmwareUpdate', { deviceIds: ['d'] }],
    ],
  ],
])('on %s', (product, cases) => {
  test('a write that it lacks is ASM_UNSUPPORTED, and causes no call', async () => {
    const rig = await on(product).start();
    for (const [name, input] of cases)
      expect((await call(rig, name, input)).codes, name).toEqual(['ASM_UNSUPPORTED']);
    expect([reads(rig.asm), writes(rig.asm)]).toEqual([[], []]);
  });

  test('a typed discovery has the documented body, and finds its devices', async () => {
    const { asm, mutate, data } = await on(product).start();
    const serverCredentialId = asm.estate.credentials[0].credential.id;
    const bad = [
      { startIp: 'host' },
      { startIp: '192.0.2.10', endIp: '192.0.2.9', serverCredentialId: 'none' },
    ];
    expect(
      (await mutate('discoverDevices', { ranges: bad })).errors.map(({ path }) => path.join('.')),
    ).toEqual([
      'input.ranges.0.startIp',
      'input.ranges.1.endIp',
      'input.ranges.1.serverCredentialId',
    ]);
    const ranges = [
      { startIp: '192.0.2.9', endIp: '192.0.2.10', unmanaged: true, serverCredentialId },
    ];
    expect(
      await mutate('discoverDevices', { ranges }, 'discovery { status } job { status }'),
    ).toEqual({
      discovery: { status: 'IN_PROGRESS' },
      job: product === 'asm' ? null : { status: 'IN_PROGRESS' },
      errors: [],
    });
    expect(lastWrite(asm).body).toEqual({
      discoveryRequestList: {
        DiscoverIPRangeDeviceRequest: [
          {
            deviceStartIp: '192.0.2.9',
            deviceEndIp: '192.0.2.10',
            unmanaged: true,
            deviceServerCredRef: serverCredentialId,
          },
        ],
      },
    });
    asm.advanceJobs(5);
    expect(
      await data('{ devices(filter: { ipAddress: { startsWith: "192.0.2." } }) { totalCount } }'),
    ).toEqual({ devices: { totalCount: 2 } });
  });

  test('matching servers and DHCP are typed, and `extra` keeps all that it had', async () => {
    const { asm, data, mutate } = await on(product).start();
    const { matchingServers } = (
      await data(
        `{ template(id: "${asm.estate.templates[0].id}") { matchingServers(deployments: 2) { numberSelectedServers selectedServers { device { kind } } extra } } }`,
      )
    ).template;
    expect(matchingServers).toMatchObject({
      numberSelectedServers: 2,
      selectedServers: Array(2).fill({ device: { kind: 'SERVER' } }),
      extra: { selectedServers: [{}, {}] },
    });
    expect(
      (await mutate('updateDhcp', { maxLeaseTime: 60 }, 'settings { dhcp { maxLeaseTime extra } }'))
        .settings.dhcp,
    ).toMatchObject({ maxLeaseTime: 60, extra: { maxLeaseTime: '60' } });
  });
});

test('a discovery that has finished and gone ends its stream with no error', async () => {
  const { asm, mutate, subscribe } = await start();
  const { discovery, jobName } = await mutate(
    'discoverDevices',
    { ranges: [{ startIp: '192.0.2.1' }] },
    'discovery { id } jobName',
  );
  const streams = [
    await subscribe(`subscription { it: discoveryChanged(id: "${discovery.id}") { status } }`),
    await subscribe(`subscription { it: jobChanged(name: "${jobName}") { status } }`),
  ];
  for (const stream of streams) expect((await stream.next()).data.it.status).toBe('IN_PROGRESS');
  asm.advanceJobs(5);
  const ends = await Promise.all(streams.map((stream) => stream.rest()));
  expect(ends.flat().map(({ data, errors }) => errors ?? data.it)).toEqual([
    null,
    { status: 'SUCCESSFUL' },
  ]);
});

test('a firmware update is typed, and its inventory is run without a PUT', async () => {
  const { asm, data, mutate } = await start();
  const { refId } = asm.estate.devices.find(({ compliance }) => compliance === 'NONCOMPLIANT');
  const deploymentIds = [asm.estate.deployments[0].id];
  for (const input of [
    {},
    { deviceIds: ['none'] },
    { deviceIds: [refId], deploymentIds },
    { deploymentIds, disruptive: true, scheduledAt: inAnHour() },
  ])
    expect((await mutate('startFirmwareUpdate', input)).errors).toHaveLength(1);
  expect(writes(asm)).toEqual([]);
  const { jobName } = await mutate('startFirmwareUpdate', { deviceIds: [refId] }, 'jobName');
  expect(lastWrite(asm).body).toEqual({
    updateType: 'DEVICE',
    idList: [refId],
    scheduleType: 'updatenow',
  });
  asm.advanceJobs(5);
  expect(
    await data(
      `{ job(name: "${jobName}") { status } none: job(name: "Job-0") { status } device(id: "${refId}") { complianceReport { compliance } } }`,
    ),
  ).toEqual({
    job: { status: 'SUCCESSFUL' },
    none: null,
    device: { complianceReport: { compliance: 'COMPLIANT' } },
  });
  await mutate('runDeviceInventory', { id: refId });
  expect(lastWrite(asm)).toMatchObject({
    call: 'POST /ManagedDevice/update',
    query: `deviceId=${refId}`,
  });
});

test.each([
  [{ status: 201 }, null],
  [{ body: 'Job-1' }, 'Job-1'],
  [{ body: '"Job-1"' }, 'Job-1'],
  [{ type: 'text/plain', body: 'Job-1\n' }, 'Job-1'],
])('the reply %j to a firmware update names the job %s', async (reply, jobName) => {
  const { mutate } = await stubbedPowerFlex({
    '/ManagedDevice/d': json({ refId: 'd' }),
    'PUT /ManagedDevice/firmware': reply,
  });
  expect(await mutate('startFirmwareUpdate', { deviceIds: ['d'] }, 'jobName')).toEqual({
    jobName,
    errors: [],
  });
});

test('a stream goes on through the statuses of work, and ends at each of rest', async () => {
  const working = [
    'pending',
    'firmware_updating',
    'post_deployment_software_updating',
    'cancelling',
    'novel',
  ];
  for (const last of ['incomplete', 'service_mode', 'lifecycle_mode']) {
    const statuses = [...working, last];
    const { subscribe } = await stubbedPowerFlex({
      '/Deployment/d': () =>
        statuses.length ? json({ id: 'd', status: statuses.shift() }) : NOT_FOUND,
    });
    const events = await (
      await subscribe('subscription { deploymentChanged(id: "d") { status } }')
    ).rest();
    expect(events.at(-1).data.deploymentChanged).toEqual({ status: last.toUpperCase() });
  }
});
