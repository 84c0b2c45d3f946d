import { describe, expect, test } from 'vitest';
import { FORMATS, start, writes } from '../support/gateway.js';
import {
  DEPLOYMENT_SAMPLES,
  hasReference,
  parametersIn,
  sample,
  sampleDeployment,
} from '../support/samples.js';

const asText = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, part) =>
      ['number', 'boolean'].includes(typeof part) ? String(part) : part,
    ),
  );

/** XML cannot tell an empty list from none, so such a list is not held against it. */
const withoutEmptyLists = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, part) =>
      Array.isArray(part) && part.length === 0 ? undefined : part,
    ),
  );
const comparable = (row, format) => ({
  ...(format === 'xml' ? withoutEmptyLists(asText(row)) : row),
  updatedDate: 0,
  updatedBy: 0,
});

describe.skipIf(!hasReference)('recorded payloads', () => {
  test.each(DEPLOYMENT_SAMPLES)(
    'the values in %s pass validation, and are sent as they were',
    async (file) => {
      const recorded = { ...sampleDeployment(file).serviceTemplate, id: 't', draft: false };
      const blank = structuredClone(recorded);
      const parameters = new Map();
      for (const { component, resource, parameter } of parametersIn(blank)) {
        if (typeof parameter.value !== 'string') continue;
        const address = {
          componentId: component.id,
          resourceId: resource.id,
          parameterId: parameter.id,
        };
        parameters.set(JSON.stringify(address), { ...address, value: parameter.value });
        parameter.value = '';
      }
      const { asm, mutate } = await start({ estate: { templates: [blank] } });
      expect(
        (
          await mutate('deployTemplate', {
            templateId: 't',
            name: 'Again',
            parameters: [...parameters.values()],
          })
        ).errors,
      ).toEqual([]);
      expect(JSON.parse(writes(asm)[0].body).serviceTemplate).toEqual(recorded);
    },
  );

  describe.each(FORMATS)('in %s', (asmFormat) => {
    test('an edit of the recorded template loses nothing', { tags: 'heavy' }, async () => {
      const template = sample('powerflex-4/service-template.json');
      const { asm, mutate } = await start(
        { estate: { templates: [structuredClone(template)] } },
        { asmFormat },
      );
      await mutate('updateTemplate', { id: template.id, name: 'Renamed' });
      expect(comparable(asm.estate.templates[0], asmFormat)).toEqual(
        comparable({ ...template, templateName: 'Renamed' }, asmFormat),
      );
    });

    test.each(DEPLOYMENT_SAMPLES)(
      'a rename of %s changes the name, and lowers only the flags that would start work',
      { tags: 'heavy' },
      async (file) => {
        const expected = sampleDeployment(file);
        const { asm, mutate } = await start(
          { estate: { deployments: [sampleDeployment(file)] } },
          { asmFormat },
        );
        expect(
          (await mutate('updateDeployment', { id: expected.id, name: 'Renamed' })).errors,
        ).toEqual([]);
        const isRunningTeardown = expected.teardown && expected.status === 'pending';
        for (const row of isRunningTeardown
          ? []
          : [expected, ...expected.serviceTemplate.components]) {
          for (const flag of ['retry', 'teardown', 'individualTeardown'])
            if (String(row[flag]) === 'true') row[flag] = false;
        }
        const stored = asm.estate.deployments[0];
        expect(comparable(asText(stored), asmFormat)).toEqual(
          comparable(asText({ ...expected, deploymentName: 'Renamed' }), asmFormat),
        );
      },
    );
  });

  test('a teardown looks like the recorded one', async () => {
    const recorded = sampleDeployment('asm-8/deployment-teardown.json');
    const running = structuredClone({ ...recorded, teardown: false, retry: false });
    for (const component of running.serviceTemplate.components) component.teardown = false;
    const { asm, mutate } = await start({ estate: { deployments: [running] } });
    await mutate('teardownDeployment', { id: recorded.id });
    expect(asText(JSON.parse(writes(asm)[0].body))).toEqual(asText(recorded));
  });
});
