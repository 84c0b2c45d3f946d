import { describe, expect, test } from 'vitest';
import {
  DeployableTemplatesDocument,
  DeployDocument,
  TeardownDocument,
} from '../generated/operations.js';
import { FORMATS, start, writes } from '../support/gateway.js';
import { parametersIn } from '../support/samples.js';
import { deployHost, hostInput, templateNamed } from './host-template.js';

describe.each(FORMATS)('in %s', (asmFormat) => {
  test('a service is deployed, renamed, scaled, migrated, retried, torn down and gone', {
    tags: 'heavy',
  }, async () => {
    const { asm, data, mutate } = await start(
      { rowSize: 'real', size: { devices: 60, deployments: 1 } },
      { asmFormat },
    );
    const input = hostInput(asm);
    const { deployment } = (await data(DeployDocument, { input })).deployTemplate;
    expect(deployment.status).toBe('PENDING');
    expect(writes(asm)[0].body.length).toBeGreaterThan(200_000);
    const { id } = deployment;
    const settle = async () => {
      asm.advanceJobs(10);
      return (
        await data(
          `{ deployment(id: "${id}") { name status components { componentId name device { refId } } } }`,
        )
      ).deployment;
    };
    const accepted = async (name, more = {}) =>
      expect((await mutate(name, { id, ...more })).errors).toEqual([]);
    const first = await settle();
    expect(first).toMatchObject({
      status: 'COMPLETE',
      components: [{ device: { refId: expect.any(String) } }],
    });
    const { componentId } = first.components[0];

    expect(
      await mutate('updateDeployment', { id, name: 'A <b> & "c"' }, 'deployment { name status }'),
    ).toMatchObject({ deployment: { name: 'A <b> & "c"', status: 'COMPLETE' } });
    const components = [{ componentId, name: 'Second' }];
    expect((await mutate('addDeploymentComponents', { id, components })).errors).toMatchObject([
      { code: 'MISSING_PARAMETER' },
    ]);
    await accepted('addDeploymentComponents', { components, parameters: input.parameters });
    const added = (await settle()).components[1];
    expect(added).toMatchObject({ name: 'Second', device: { refId: expect.any(String) } });
    expect(added.componentId).not.toBe(componentId);

    await accepted('migrateServer', { componentId });
    expect((await settle()).components[0].device).not.toEqual(first.components[0].device);
    expect(await mutate('retryDeployment', { id }, 'deployment { status }')).toMatchObject({
      deployment: { status: 'PENDING' },
    });
    await settle();
    await accepted('teardownDeployment', { componentIds: [componentId] });
    expect((await settle()).components).toEqual([added]);
    await data(TeardownDocument, { input: { id } });
    expect(await settle()).toBeNull();
    expect(writes(asm).map(({ method }) => method)).not.toContain('DELETE');
  });

  test('a template tells what it needs, and that is enough to deploy it', {
    tags: 'heavy',
  }, async () => {
    const { data, mutate } = await start({}, { asmFormat });
    const { nodes } = (await data(DeployableTemplatesDocument)).templates;
    expect(nodes).toHaveLength(5);
    for (const { id, name, deploymentParameters } of nodes) {
      const needed = deploymentParameters.filter(({ missing }) => missing);
      expect(
        (await mutate('deployTemplate', { templateId: id, name })).errors.map(({ code }) => code),
      ).toEqual(needed.map(() => 'MISSING_PARAMETER'));
      const parameters = needed.map(({ componentId, resourceId, parameterId }) => ({
        componentId,
        resourceId,
        parameterId,
        value: 'value',
      }));
      expect((await mutate('deployTemplate', { templateId: id, name, parameters })).errors).toEqual(
        [],
      );
    }
  });
});

function withParameters(...parameters) {
  return {
    estate: {
      templates: [
        {
          id: 't',
          templateName: 'T',
          draft: false,
          components: [{ id: 'c', resources: [{ id: 'r', parameters }] }],
        },
      ],
    },
  };
}
const given = (values) =>
  values.map(([parameterId, value]) => ({ componentId: 'c', resourceId: 'r', parameterId, value }));
const asked = { required: true, requiredAtDeployment: true };

test('reports all problems at once, and sends nothing', async () => {
  const options = [{ value: 'a' }, { value: 'b' }];
  const { asm, mutate } = await start(
    withParameters(
      { id: 'cpus', type: 'INTEGER', min: 1, max: 8 },
      { id: 'disks', type: 'INTEGER' },
      { id: 'on', type: 'BOOLEAN' },
      { id: 'pick', type: 'ENUMERATED', options },
      { id: 'picks', type: 'LIST', options },
      { id: 'pw', type: 'PASSWORD', maxLength: 4 },
      { id: 'host', type: 'STRING', ...asked },
    ),
  );
  asm.estate.templates[0].draft = true;
  const parameters = given([
    ['cpus', '9'],
    ['disks', '1.5'],
    ['on', 'yes'],
    ['pick', 'c'],
    ['picks', 'a,c'],
    ['pw', 'hush-hush'],
    ['nope', ''],
    ['on', 'true'],
  ]);
  const { errors } = await mutate('deployTemplate', { templateId: 't', name: ' ', parameters });
  expect(errors.map(({ code, path }) => `${code} ${path.join('.')}`)).toEqual([
    'REQUIRED input.name',
    'DRAFT_TEMPLATE input.templateId',
    'OUT_OF_RANGE input.parameters.0.value',
    'WRONG_TYPE input.parameters.1.value',
    'WRONG_TYPE input.parameters.2.value',
    'NOT_AN_OPTION input.parameters.3.value',
    'NOT_AN_OPTION input.parameters.4.value',
    'OUT_OF_RANGE input.parameters.5.value',
    'UNKNOWN_PARAMETER input.parameters.6',
    'DUPLICATE_PARAMETER input.parameters.7',
    'MISSING_PARAMETER input.parameters',
  ]);
  expect(JSON.stringify(errors)).not.toContain('hush');
  expect(writes(asm)).toEqual([]);
});

test('asks for a parameter only while its dependency holds', async () => {
  const { data, mutate } = await start(
    withParameters(
      { id: 'auth', type: 'STRING', value: 'none' },
      {
        id: 'user',
        type: 'STRING',
        ...asked,
        dependencyTarget: 'auth',
        dependencyValue: 'chap,mutual',
      },
    ),
  );
  const form =
    'query ($given: [ParameterInput!]) { template(id: "t") { deploymentParameters(parameters: $given) { applies missing } } }';
  for (const [value, applies] of [
    ['none', false],
    ['mutual', true],
  ]) {
    const parameters = given([['auth', value]]);
    expect((await data(form, { given: parameters })).template.deploymentParameters).toEqual([
      { applies, missing: applies },
    ]);
    expect(
      (await mutate('deployTemplate', { templateId: 't', name: 'n', parameters, dryRun: true }))
        .errors,
    ).toHaveLength(Number(applies));
  }
});

test('dryRun writes nothing, and a real run sets only the parameter that was named', async () => {
  const rig = await start();
  expect(
    await rig.mutate(
      'deployTemplate',
      { ...hostInput(rig.asm), dryRun: true },
      'deployment { id }',
    ),
  ).toEqual({ deployment: null, errors: [] });
  expect(writes(rig.asm)).toEqual([]);
  const expected = structuredClone(templateNamed(rig.asm, 'ESXi host'));
  parametersIn(expected).find(({ parameter }) => parameter.id === 'os_host_name').parameter.value =
    'host-1';
  await deployHost(rig);
  expect(JSON.parse(writes(rig.asm)[0].body)).toMatchObject({
    deploymentName: 'New host',
    numberOfDeployments: 1,
    teardown: false,
  });
  expect(JSON.parse(writes(rig.asm)[0].body).serviceTemplate).toEqual(expected);
});

test.each([[[]], [null], [['unknown']]])(
  'never takes componentIds: %j for everything',
  async (componentIds) => {
    const { asm, mutate } = await start();
    expect(
      (await mutate('teardownDeployment', { id: asm.estate.deployments[0].id, componentIds }))
        .errors,
    ).toHaveLength(1);
    expect(writes(asm)).toEqual([]);
  },
);

test('deletes a record, finds fitting servers, and defines a brownfield service', async () => {
  const { asm, data, mutate } = await start();
  const { id } = asm.estate.deployments[0];
  expect((await mutate('deleteDeployment', { id }, 'deletedId')).deletedId).toBe(
    btoa(`Deployment:${id}`),
  );
  expect(writes(asm)).toMatchObject([{ method: 'DELETE' }]);
  const { template } = await data(
    `{ template(id: "${templateNamed(asm, 'ESXi host').id}") { matchingServers(deployments: 2) { extra } } }`,
  );
  expect(template.matchingServers.extra.selectedServers).toHaveLength(2);
  const { deployment } = await mutate(
    'defineService',
    { body: { deploymentName: 'Old' } },
    'deployment { id name brownfield }',
  );
  expect(deployment).toMatchObject({ name: 'Old', brownfield: true });
  expect(await mutate('compareService', { id: deployment.id }, 'deployment { name }')).toEqual({
    deployment: { name: 'Old' },
    errors: [],
  });
});

test('a misspelt variable does not tear down everything', async () => {
  const { asm, data, query } = await start();
  const { id, serviceTemplate } = asm.estate.deployments[1];
  const document = (
    name,
  ) => `mutation ($ids: [String!]${name === 'teardownComponents' ? '!' : ''}) {
    done: ${name}(input: { id: "${id}", componentIds: $ids }) { errors { code message } } }`;
  const misspelt = { idz: [serviceTemplate.components[0].id] };
  expect((await data(document('teardownDeployment'), misspelt)).done.errors).toEqual([
    { code: 'INVALID_VALUE', message: expect.stringMatching(/\$ids .*\$idz/) },
  ]);
  expect((await query(document('teardownComponents'), misspelt)).codes).toEqual(['BAD_USER_INPUT']);
  expect((await data(document('teardownComponents'), { ids: [] })).done.errors).toMatchObject([
    { code: 'REQUIRED' },
  ]);
  expect(writes(asm)).toEqual([]);
  expect((await data(document('teardownDeployment'), {})).done.errors).toEqual([]);
});
