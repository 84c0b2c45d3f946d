import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { definitions } from '../../src/settings/read.js';
import { SECRET_MARKER } from '../../src/simulator/index.js';
import { listening } from '../support/command.js';
import { clientOf } from '../support/http.js';
import { hasReference, referenceText } from '../support/samples.js';
import { schema } from '../support/selections.js';

const read = (path) => readFileSync(path, 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(
    ([, text]) => text,
  );
const demo = async (...flags) => clientOf((await listening(['demo', ...flags])).url);

const tabs = (folder) =>
  readdirSync(`schema/operations/${folder}`).map((name) =>
    read(`schema/operations/${folder}/${name}`),
  );
const fenced = (language) =>
  PAGES.filter((page) => page !== 'docs/workflows.md').flatMap((page) => blocks(page, language));
const ON_HISTORY = [...fenced('graphql history'), ...tabs('history')];
const ON_SEVERAL = [...fenced('graphql appliances'), ...tabs('appliances'), ...tabs('queries')];

test.each([
  ['demo', [...fenced('graphql'), ...tabs('queries')]],
  ['demo --history', ON_HISTORY],
  ['demo --appliances 3', ON_SEVERAL],
  ['demo --appliances 3 --history', [...ON_SEVERAL, ...ON_HISTORY]],
])(
  'the GraphQL examples of the docs and of GraphiQL run against %s',
  { tags: 'heavy' },
  async (command, examples) => {
    const { query } = await demo(...command.split(' ').slice(1));
    expect(examples.length).toBeGreaterThan(1);
    for (const example of examples) {
      const { errors, data } = await query(example, {
        username: 'admin',
        password: `admin-${SECRET_MARKER}`,
      });
      expect(errors, example).toBeUndefined();
      for (const value of Object.values(data))
        expect(value?.nodes ?? value ?? [], example).not.toEqual([]);
    }
  },
);

test("the README's answer is what its query gives", { tags: 'heavy' }, async () => {
  const { data } = await demo();
  expect(await data(blocks('README.md', 'graphql')[0])).toEqual(
    JSON.parse(blocks('README.md', 'json')[0]).data,
  );
});

test('the workflows page leads from templates to deployed to torn down', {
  tags: 'heavy',
}, async () => {
  const { data, subscribe } = await demo();
  const [list, needs, deploy, watch, teardown, ...others] = blocks('docs/workflows.md', 'graphql');
  const templateId = (await data(list)).templates.nodes.find(({ name }) => name === 'ESXi host').id;
  const missing = (await data(needs, { templateId })).template.deploymentParameters.filter(
    (entry) => entry.missing,
  );
  expect(missing).toMatchObject([{ parameterId: 'os_host_name' }]);
  const input = { templateId, componentId: missing[0].componentId };
  expect((await data(deploy, { ...input, dryRun: true })).deployTemplate).toEqual({
    deployment: null,
    errors: [],
  });
  const deploymentId = (await data(deploy, input)).deployTemplate.deployment.id;
  const lastEvent = async () =>
    (await (await subscribe(watch, { deploymentId })).rest()).at(-1).data.deploymentChanged;
  expect((await lastEvent()).status).toBe('COMPLETE');
  expect((await data(teardown, { deploymentId })).teardownDeployment.errors).toEqual([]);
  expect(await lastEvent()).toBeNull();
  for (const example of others)
    expect(Object.values(await data(example))).toMatchObject([{ errors: [] }]);
});

test('no page names a setting that does not exist', () => {
  const known = [...definitions.map(([, { env }]) => env), 'GATEWAY_TOKEN', 'GATEWAY_URL'];
  const secrets = [
    ...definitions.flatMap(([, { env, secret }]) => (secret ? env : [])),
    'GATEWAY_TOKEN',
  ];
  const named = PAGES.flatMap((page) => read(page).match(/\b(ASM|GATEWAY)_[A-Z_]+/g) ?? []).map(
    (name) => secrets.find((secret) => name === `${secret}_FILE`) ?? name,
  );
  expect(
    [...new Set(named)].filter(
      (name) => !known.includes(name) && !read('src/base/errors.ts').includes(`'${name}'`),
    ),
  ).toEqual([]);
});

const coverage = [...read('docs/asm.md').matchAll(/^\| `([A-Z]+ \/\S+)` \| (.+) \| (.*)\|$/gm)].map(
  ([, operation, fields, evidence]) => ({ operation, fields, evidence }),
);

test('every field in the coverage table exists, and every mutation is in it', () => {
  const named = [
    ...read('docs/asm.md')
      .split('## Coverage')[1]
      .matchAll(/`([A-Z]\w+)\.(\w+)`/g),
  ];
  expect(
    named
      .filter(([, type, field]) => !schema.getType(type)?.getFields()[field])
      .map(([text]) => text),
  ).toEqual([]);
  expect(named.filter(([, type]) => type === 'Mutation').map(([, , field]) => field)).toEqual(
    expect.arrayContaining(Object.keys(schema.getMutationType().getFields())),
  );
});

test.skipIf(!hasReference)(
  'the coverage table has every known operation, and marks the inferred ones',
  () => {
    const operations = Object.values(JSON.parse(referenceText('endpoints.json'))).find(
      Array.isArray,
    );
    const known = operations.filter(
      ({ method, path }) => method !== 'unknown' && path !== 'unknown',
    );
    const isInferred = (operation) =>
      ['method', 'path'].some(
        (part) => (operation.evidenceExceptions?.[part] ?? operation.evidence) === 'inferred',
      );
    expect(
      coverage.map(({ operation, evidence }) => [operation, evidence.includes('inferred')]),
    ).toEqual(
      known.map((operation) => [`${operation.method} ${operation.path}`, isInferred(operation)]),
    );
    expect(read('docs/asm.md')).toContain(`${operations.length - known.length} more operations`);
  },
);

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const anchors = (path) =>
    [...read(path).matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(page).matchAll(/]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      return !existsSync(path) || (anchor && !anchors(path).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the manual with the README stays within 21,000 words', () => {
  const words = PAGES.flatMap((page) => read(page).match(/\S+/g));
  expect(words.length).toBeLessThanOrEqual(21_000);
});
