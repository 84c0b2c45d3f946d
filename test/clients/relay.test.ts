import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sdl } from '../../src/index.js';
import { deployHost } from '../writes/host-template.js';
import { projectFolder, setUpAs } from './from-docs.js';

const require = createRequire(import.meta.url);
const {
  commitMutation,
  createOperationDescriptor,
  getSelector,
  requestSubscription,
} = require('relay-runtime');

const OPERATIONS = [
  `query appQuery($name: StringFilter, $filter: DeviceFilter) {
    all: devices(filter: $filter) { totalCount }
    devices(first: 2, filter: { name: $name }) @connection(key: "app_devices") { totalCount edges { node { ...app_device @defer } } }
  }`,
  'fragment app_device on Device @refetchable(queryName: "appDeviceQuery") { defaultTemplate { name } }',
  'mutation appMutation($id: ID!) { updateDeployment(input: { id: $id, name: "Renamed" }) { deployment { name } } }',
  'subscription appSubscription($id: ID!) { deploymentChanged(id: $id) { status } }',
];

/** Runs Relay's own compiler on the gateway's schema. */
function compile() {
  const folder = projectFolder();
  const source = OPERATIONS.map((text) => `graphql\`${text}\`;`).join('\n');
  const config = {
    src: './src',
    schema: './schema.graphql',
    language: 'javascript',
    eagerEsModules: false,
    excludes: [],
  };
  mkdirSync(join(folder, 'src'));
  writeFileSync(join(folder, 'src/app.js'), source);
  writeFileSync(join(folder, 'schema.graphql'), sdl);
  writeFileSync(join(folder, 'relay.config.json'), JSON.stringify(config));
  execFileSync(require('relay-compiler'), ['--noWatchman'], { cwd: folder, stdio: 'pipe' });
  return (name) => require(join(folder, `src/__generated__/${name}.graphql.js`));
}

test('Relay compiles against the schema, and defers, refetches, mutates and subscribes', async () => {
  const compiled = compile();
  const rig = await setUpAs('Relay');
  const { environment } = rig;
  const fetched = async (name, variables) => {
    const operation = createOperationDescriptor(compiled(name), variables);
    await new Promise((complete, error) =>
      environment.execute({ operation }).subscribe({ complete, error }),
    );
    return environment.lookup(operation.fragment).data;
  };

  // Relay sends null for both variables.
  const { all, devices } = await fetched('appQuery', {});
  expect([all.totalCount, devices.totalCount]).toEqual([120, 120]);
  const deferred = environment.lookup(getSelector(compiled('app_device'), devices.edges[0].node));
  expect(deferred).toMatchObject({
    isMissingData: false,
    data: { defaultTemplate: { name: expect.any(String) } },
  });
  expect((await fetched('appDeviceQuery', { id: deferred.data.id })).node).not.toBeNull();

  const variables = { id: await deployHost(rig) };
  const statuses = [];
  await new Promise((onCompleted, onError) =>
    requestSubscription(environment, {
      subscription: compiled('appSubscription'),
      variables,
      onNext({ deploymentChanged }) {
        statuses.push(deploymentChanged.status);
        rig.asm.advanceJobs(10);
      },
      onCompleted,
      onError,
    }),
  );
  expect([statuses[0], statuses.at(-1)]).toEqual(['PENDING', 'COMPLETE']);
  const renamed = await new Promise((onCompleted, onError) =>
    commitMutation(environment, {
      mutation: compiled('appMutation'),
      variables,
      onCompleted,
      onError,
    }),
  );
  expect(renamed.updateDeployment.deployment.name).toBe('Renamed');
});
