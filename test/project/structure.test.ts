import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';

const LAYERS = [
  'base',
  'asm',
  'settings',
  'query',
  'loaders',
  'schema',
  'doctor',
  'engine',
  'export',
  'server',
  'cli',
];
const layerOf = (path) => relative('src', path).split(sep)[0];

const imports = readdirSync('src', { recursive: true })
  .filter((name) => name.endsWith('.ts') && name !== 'index.ts')
  .map((name) => join('src', name))
  .flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/(?:from|import) '([^']+)'/g)].map(([, target]) => ({
      file,
      target,
    })),
  );

test('imports point one way, and the simulator shares no code', () => {
  const local = imports.filter(({ target }) => target.startsWith('.'));
  const wrong = local.filter(({ file, target }) => {
    const [from, to] = [layerOf(file), layerOf(join(dirname(file), target))];
    if (from === 'simulator') return to !== from;
    return to === 'simulator' ? from !== 'cli' : LAYERS.indexOf(to) > LAYERS.indexOf(from);
  });
  expect(local.length).toBeGreaterThan(500);
  expect(wrong).toEqual([]);
});

test('nothing below the schema knows GraphQL', () => {
  expect(
    imports.filter(
      ({ file, target }) =>
        ['asm', 'query', 'loaders'].includes(layerOf(file)) && /graphql|pothos/.test(target),
    ),
  ).toEqual([]);
});

test('the lockfile names no registry', () => {
  expect(readFileSync('package-lock.json', 'utf8')).not.toContain('"resolved"');
});

test.each([
  ['type Query { a: Int, b: Int }', 0],
  ['type Query { b: Int }', 1],
])('the check for breaking changes, given %s, exits %i', (current, status) => {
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
