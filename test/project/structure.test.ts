import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';

/** From the top: each may import only those after it. */
const LAYERS =
  'cli server export webhooks engine record doctor schema loaders store scan query settings asm coordination base'.split(
    ' ',
  );
const layerOf = (path) => relative('src', path).split(sep)[0];

const sources = readdirSync('src', { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => join('src', name));

const imports = sources.flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:from |import |import\()'([^']+)'/g)].map(
    ([, target]) => ({
      file,
      target,
    }),
  ),
);

const local = imports
  .filter(({ target }) => target.startsWith('.'))
  .map(({ file, target }) => ({ file, target: join(dirname(file), target).replace(/js$/, 'ts') }));

test('src holds the layers and nothing else', () => {
  expect([...LAYERS, 'simulator', 'index.ts']).toEqual(expect.arrayContaining(readdirSync('src')));
});

test('imports point down, and the simulator shares no code', () => {
  const wrong = local.filter(({ file, target }) => {
    const [from, to] = [layerOf(file), layerOf(target)];
    if (from === 'simulator') return to !== from;
    return to === 'simulator' ? from !== 'cli' : LAYERS.indexOf(to) < LAYERS.indexOf(from);
  });
  expect(local.length).toBeGreaterThan(500);
  expect(wrong).toEqual([]);
});

test('no file imports itself by way of others, even for a type', () => {
  const cycles = [];
  const cleared = new Set();
  const follow = (trail) => {
    for (const { target } of local.filter(({ file }) => file === trail.at(-1))) {
      if (trail.includes(target)) cycles.push(trail.slice(trail.indexOf(target)));
      else if (!cleared.has(target)) follow([...trail, target]);
    }
    cleared.add(trail.at(-1));
  };
  for (const { file } of local) if (!cleared.has(file)) follow([file]);
  expect(cycles).toEqual([]);
});

test('nothing below the schema knows GraphQL', () => {
  const below = LAYERS.slice(LAYERS.indexOf('schema') + 1);
  expect(
    imports.filter(
      ({ file, target }) => below.includes(layerOf(file)) && /graphql|pothos/.test(target),
    ),
  ).toEqual([]);
});

test.each([
  ['a REST path', /['`}]\/[A-Za-z]|\bpathTo\(/],
  [
    'a call of its own',
    /\.(write|readExactly|exclusively)\(\s*(\{|call\b|[\w.]*path\b)|client\.(get|write|readExactly)\b/,
  ],
  [
    'a test of the product',
    /\b(requireFeature|workflowsOf|dialect|capabilities)\b|[pP]roduct\)*\.(has|require|id)\b/,
  ],
])('the schema has no file with %s', (_, pattern) => {
  const found = sources.filter((file) => pattern.test(readFileSync(file, 'utf8')));
  expect(found.filter((file) => layerOf(file) === 'schema')).toEqual([]);
  expect(found.map(layerOf)).toContain('asm');
});

test('the lockfile names no registry', () => {
  expect(readFileSync('package-lock.json', 'utf8')).not.toContain('"resolved"');
});

test.each([
  ['type Query { a: Int, b: Int }', 0],
  ['type Query { b: Int }', 1],
])('the check for breaking changes, given %s, exits %i', { tags: 'heavy' }, (current, status) => {
  const folder = folderWith({ released: 'type Query { a: Int }', current });
  const result = spawnSync(
    'npm',
    ['run', 'check:breaking', '--', join(folder, 'released'), join(folder, 'current')],
    { encoding: 'utf8' },
  );
  expect([result.status, result.stderr.includes("'a' was removed")]).toEqual([
    status,
    status === 1,
  ]);
});
