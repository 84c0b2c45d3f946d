import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FORMATS, start, writes } from '../support/gateway.js';
import {
  DEPLOYMENT_SAMPLES,
  hasReference,
  parametersIn,
  sample,
  sampleDeployment,
} from '../support/samples.js';

const entriesOf = (map) =>
  map?.entry ? map.entry.map(({ key, value }) => [key, value]) : Object.entries(map ?? {});
const repeats = (values) => values.filter((value, index) => value && values.indexOf(value) < index);
const within = (value, name) =>
  value && typeof value === 'object'
    ? Object.entries(value).flatMap(([key, part]) =>
        key === name ? (part ?? []) : within(part, name),
      )
    : [];
const idsOf = (list) => String([...new Set(list.map((entry) => entry.id ?? entry))].sort());

/** All that contradicts itself in a template. Written from the recordings, and not from the gateway's code. */
function contradictions(template) {
  const { components } = template;
  const byId = new Map(components.map((part) => [part.id, part]));
  const ofType = (...types) => components.filter(({ type }) => types.includes(type));
  const found = [
    ...repeats(components.map(({ id }) => id)).map((id) => `two have the id ${id}`),
    ...repeats(ofType('SERVER').map(({ asmGUID }) => asmGUID)).map((id) => `two servers are ${id}`),
    ...repeats(
      ofType('SERVER', 'VIRTUALMACHINE', 'SERVICE').map((part) => part.puppetCertName),
    ).map((_, index) => `shared certificate ${index}`),
  ];
  for (const part of components) {
    for (const map of ['relatedComponents', 'associatedComponents']) {
      for (const [id] of entriesOf(part[map]))
        if (!entriesOf(byId.get(id)?.[map]).some(([back]) => back === part.id))
          found.push(`${map}: ${part.id} names ${id} alone`);
    }
    if (part.clonedFromId && !byId.has(part.clonedFromId))
      found.push(`${part.id} is a clone of nothing`);
  }
  for (const { component, parameter } of parametersIn(template)) {
    const { id, value, networks, networkIpAddressList, networkConfiguration } = parameter;
    const at = `${component.id} ${id}`;
    if (
      id === 'title' &&
      value &&
      /SERVER|VIRTUAL/.test(component.type) &&
      value !== component.puppetCertName
    )
      found.push(`${at} is not its certificate name`);
    for (const list of [networks, networkIpAddressList])
      if (list?.length && idsOf(list) !== idsOf(value.split(',').filter(Boolean)))
        found.push(`${at} lists other networks`);
    for (const list of ['networks', 'networkObjects'].map((name) =>
      within(networkConfiguration, name),
    ))
      if (list.length && idsOf(list) !== idsOf(within(JSON.parse(value), 'networks')))
        found.push(`${at} resolves other networks`);
  }
  if ('serverCount' in template) {
    if (template.serverCount !== ofType('SERVER').length) found.push('serverCount');
    if (
      idsOf(template.networks ?? []) !==
      idsOf([...within(components, 'networks'), ...within(components, 'networkIpAddressList')])
    )
      found.push('networks');
  }
  return found;
}

const OTHER_NETWORK = { id: 'net-b', name: 'B', type: 'PRIVATE_LAN', vlanId: 9, static: false };

/** Points each parameter that has resolved networks at another one, and fills in what is asked for. */
function valuesFor(components, swapsNetworks) {
  return parametersIn({ components }).flatMap(({ component, resource, parameter }) => {
    const { id, value, networks, networkIpAddressList, networkConfiguration, options } = parameter;
    const address = { componentId: component.id, resourceId: resource.id, parameterId: id };
    const [first] = [
      ...(networks ?? []),
      ...(networkIpAddressList ?? []),
      ...within(networkConfiguration, 'networks').map((id) => ({ id })),
    ];
    if (first && swapsNetworks) return { ...address, value: value.replaceAll(first.id, 'net-b') };
    const isAsked =
      parameter.required &&
      parameter.requiredAtDeployment &&
      (!value || id.startsWith('static_ip_value'));
    return isAsked
      ? { ...address, value: options?.find((option) => option.value)?.value ?? '1' }
      : [];
  });
}

const CASES = [
  ...DEPLOYMENT_SAMPLES.map((file) => [file, () => sampleDeployment(file)]),
  [
    'powerflex-4/service-template.json',
    () => ({
      id: 'd',
      deploymentName: 'D',
      status: 'complete',
      serviceTemplate: sample('powerflex-4/service-template.json'),
    }),
  ],
];

describe.skipIf(!hasReference).each(CASES)('%s', (file, load) => {
  test('stays as consistent as it was through every write', { tags: 'heavy' }, async () => {
    const asmFormat = FORMATS[file.length % 2];
    const { asm, mutate } = await start(
      { size: { devices: 0 }, estate: { networks: [OTHER_NETWORK] } },
      { asmFormat },
    );
    const { components } = load().serviceTemplate;
    const known = contradictions(load().serviceTemplate);
    let round = 0;
    const property = fc.asyncProperty(
      fc.subarray(components, { minLength: 1 }),
      fc.boolean(),
      async (chosen, swaps) => {
        const ids = chosen.map((part) => part.id);
        const parameters = valuesFor(components, swaps);
        const added = {
          templateId: 't',
          components: ids.map((componentId) => ({ componentId, name: `Copy of ${componentId}` })),
          parameters: valuesFor(chosen, swaps),
        };
        for (const [name, input] of [
          ['addDeploymentComponents', added],
          ['teardownComponents', { componentIds: ids }],
          ['retryDeployment', {}],
          ['deployTemplate', { id: undefined, templateId: 't', name: 'New', parameters }],
          ['updateTemplate', { id: 't', parameters }],
          ['updateTemplate', { id: 't', removeComponentIds: ids }],
          [
            'createTemplate',
            {
              id: undefined,
              copyOfId: 't',
              name: 'New',
              removeComponentIds: ids,
              addComponents: [{ name: 'S', type: 'SERVER', resources: [] }],
            },
          ],
        ]) {
          const id = `d${round++}`;
          const template = { ...load().serviceTemplate, id: 't', draft: false };
          for (const { parameter } of parametersIn(template))
            if (
              parameter.options?.length &&
              (parameter.networks?.length || parameter.networkIpAddressList?.length)
            )
              parameter.options.push({ value: 'net-b' });
          Object.assign(asm.estate, { templates: [template], deployments: [{ ...load(), id }] });
          asm.resetCalls();
          expect((await mutate(name, { id, ...input })).errors, name).toEqual([]);
          expect(writes(asm)).toHaveLength(1);
          const stored =
            asm.estate[name.endsWith('eTemplate') ? 'templates' : 'deployments'].at(-1);
          const sent = { components: [], ...(stored.serviceTemplate ?? stored) };
          expect(
            contradictions(sent).filter((fault) => !known.includes(fault)),
            name,
          ).toEqual([]);
          if (input === added) expect(sent.components).toHaveLength(components.length + ids.length);
        }
      },
    );
    await fc.assert(property, {
      seed: 11,
      numRuns: Number(process.env.PROPERTY_RUNS ?? 2),
      examples: [[components.slice(-2), true]],
      endOnFailure: true,
    });
  });
});

test.skipIf(!hasReference)(
  'a copied virtual machine is joined to its cluster, both ways, under its own name',
  async () => {
    const deployment = sampleDeployment('asm-8/deployment-blades.json');
    const { asm, mutate } = await start({
      estate: {
        deployments: [deployment],
        templates: [structuredClone(deployment.serviceTemplate)],
      },
    });
    const machine = deployment.serviceTemplate.components.find(
      ({ type }) => type === 'VIRTUALMACHINE',
    );
    await mutate('addDeploymentComponents', {
      id: deployment.id,
      components: [{ componentId: machine.id, name: 'Third' }],
    });
    const { components } = JSON.parse(writes(asm)[0].body).serviceTemplate;
    const copy = components.at(-1);
    expect(JSON.stringify(copy)).not.toContain(machine.id);
    expect([copy.puppetCertName, copy.relatedComponents]).toEqual([
      copy.id,
      machine.relatedComponents,
    ]);
    expect(components.find(({ type }) => type === 'CLUSTER').relatedComponents[copy.id]).toBe(
      'Third',
    );
  },
);
