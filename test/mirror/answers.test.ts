import { describe, expect, test } from 'vitest';
import { awkwardRequests } from '../support/awkward-requests.js';
import { APPLIANCES, gatewayTo, simulate } from '../support/gateway.js';
import { allLists, eventually, gauges, RESTING } from '../support/mirror.js';
import { DEPLOYMENT_SAMPLES, hasReference, sample, sampleDeployment } from '../support/samples.js';
import { everyField, LACKED, listsOn, ROOMY } from '../support/selections.js';

/** ASM has no list behind these, so they are asked for each time. */
const LIVE_FIELDS = [
  'sensorLog',
  'wiring',
  'defaultTemplate',
  'results',
  'matchingServers',
  'complianceReport',
  'complianceReports',
];

async function bothWays(options, settings = {}) {
  const asm = await simulate(options);
  const live = await gatewayTo(asm, { ...ROOMY, ...settings });
  const mirrored = await gatewayTo(asm, {
    ...ROOMY,
    ...settings,
    ...RESTING,
    mirrorPreload: ['COMPLIANCE_REPORT'],
  });
  await eventually(async () =>
    expect(await gauges(mirrored, 'mirror_rows')).toHaveProperty('ComplianceReport'),
  );
  await mirrored.data(allLists(asm.product));
  return async (document, variables = {}) => {
    const expected = await live.query(document, variables);
    const outcome = ({ data, errors = [] }) => [
      data,
      errors.map((error) => JSON.stringify(error)).sort(),
    ];
    expect(outcome(await mirrored.query(document, variables)), document).toEqual(outcome(expected));
    const warm = await mirrored.query(document, variables);
    expect(outcome(warm), document).toEqual(outcome(expected));
    return warm;
  };
}

async function compareEveryField(compare, product = 'asm') {
  const skip = [
    ...LIVE_FIELDS,
    ...(product === 'asm' ? [] : [...LACKED.powerflex, 'deploymentParameters', 'log']),
  ];
  for (const { name, type } of listsOn(product)) {
    const { errors, calls } = await compare(
      `{ ${name}(first: 1000) { totalCount nodes { ${everyField(type, { skip })} } } }`,
    );
    expect([name, errors, calls]).toEqual([name, undefined, 0]);
  }
}

describe.each(APPLIANCES)('on %s, in %s', (product, asmFormat) => {
  test('a warm answer equals the live one in every field, and takes no call', {
    tags: 'heavy',
  }, async () => {
    await compareEveryField(
      await bothWays({ product, size: { devices: 40 } }, { asmFormat }),
      product,
    );
  });
});

test('so it does where ASM ignores the request for whole rows', { tags: 'heavy' }, async () => {
  await compareEveryField(
    await bothWays({ size: { devices: 20 }, behaviour: { ignoreFull: true } }),
  );
});

test.skipIf(!hasReference)('so it does for the recorded payloads', { tags: 'heavy' }, async () => {
  const estate = {
    devices: [
      ...sample('asm-8/managed-device-list.json'),
      sample('powerflex-4/managed-device.json'),
    ],
    servers: ['blade', 'rack', 'blade-2014'].map((name) => sample(`asm-8/server-${name}.json`)),
    networks: sample('asm-8/network-list.json'),
    templates: [sample('powerflex-4/service-template.json')],
    deployments: DEPLOYMENT_SAMPLES.map((name, index) => ({
      ...sampleDeployment(name),
      id: `d${index}`,
    })),
    deviceGroups: [sample('powerflex-4/device-group.json')],
    firmwareRepositories: [sample('powerflex-4/firmware-repository.json')],
  };
  await compareEveryField(await bothWays({ size: { devices: 10 }, estate }));
});

test('so it does for generated operations', { tags: 'heavy' }, async () => {
  const compare = await bothWays(
    { size: { devices: 40 }, behaviour: { staticEstate: true } },
    { maxCost: 1_000_000 },
  );
  for (const { query, variables } of awkwardRequests(
    3,
    Number(process.env.PROPERTY_RUNS ?? 15),
    0.01,
  ))
    await compare(query, variables);
});
