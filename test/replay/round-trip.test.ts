// @module-tag heavy

import { describe, expect, test } from 'vitest';
import { APPLIANCES, simulate } from '../support/gateway.js';
import { DEPLOYMENT_SAMPLES, hasReference, sample, sampleDeployment } from '../support/samples.js';
import { deployHost } from '../writes/host-template.js';
import { differences, queriesOn, roundTrip } from './round-trip.js';

const size = { devices: 24, deployments: 2, templates: 3 };
const SLOW = 120_000;

describe.each(APPLIANCES)('a recording of %s in %s', (product, asmFormat) => {
  test('answers as the original does, and takes a deployment', { timeout: SLOW }, async () => {
    const asm = await simulate({ product, size });
    Object.assign(asm.estate.devices[3], { memoryInGB: '64 GB', inventoryDate: 'last week' });
    asm.injectFault({ kind: 'status', status: 403, path: '/OSRepository' });
    asm.injectFault({ kind: 'status', status: 500, path: '/Proxy' });
    const trip = await roundTrip(asm, { asmFormat });
    expect.soft(await differences(trip, queriesOn(product))).toEqual({});

    const { replay } = trip;
    expect((await replay.query('{ osRepositories { totalCount } }')).codes).toEqual(['FORBIDDEN']);
    expect((await replay.query('{ devices { nodes { inventoriedAt } } }')).errors).toHaveLength(1);
    const id = await deployHost(replay);
    replay.asm.advanceJobs(5);
    const { deployment } = await replay.data(
      `{ deployment(id: "${id}") { status devices { refId } } }`,
    );
    expect(deployment.status).toBe('COMPLETE');
    expect(deployment.devices).not.toEqual([]);
    expect([replay.asm.estate.deployments.length, asm.estate.deployments.length]).toEqual([3, 2]);
  });
});

describe.skipIf(!hasReference)('a recording of the recorded payloads', () => {
  const rows = (...names) => names.flatMap((name) => sample(`${name}.json`));
  // Several samples share an id.
  const distinct = (list, id) => [...new Map(list.map((row) => [row[id], row])).values()];
  const deploymentsOf = (folder) =>
    distinct(
      DEPLOYMENT_SAMPLES.filter((name) => name.startsWith(folder)).map(sampleDeployment),
      'id',
    );
  const ESTATES = {
    asm: () => ({
      devices: rows(...['list', 'iom', 'fc-switch'].map((name) => `asm-8/managed-device-${name}`)),
      servers: rows(...['blade', 'rack', 'blade-2014'].map((name) => `asm-8/server-${name}`)),
      networks: rows('asm-8/network-list'),
      deployments: deploymentsOf('asm-8'),
    }),
    powerflex: () => ({
      devices: rows('powerflex-4/managed-device'),
      templates: rows('powerflex-4/service-template'),
      deviceGroups: rows('powerflex-4/device-group'),
      firmwareRepositories: rows('powerflex-4/firmware-repository'),
      deployments: deploymentsOf('powerflex-4'),
    }),
  };

  test.each(['asm', 'powerflex'])('answers as %s does', { timeout: SLOW }, async (product) => {
    const asm = await simulate({ product, size, estate: ESTATES[product]() });
    expect(await differences(await roundTrip(asm), queriesOn(product))).toEqual({});
  });
});
