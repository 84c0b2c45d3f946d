// @module-tag heavy

import { request } from 'node:http';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gatewayTo, PRODUCTS, reads, simulate, start, writes } from '../support/gateway.js';
import { serve } from '../support/http.js';
import { aged, allLists, RESTING } from '../support/mirror.js';
import { everyField, LACKED, listsOn, ROOMY, schema } from '../support/selections.js';
import { inputsFor } from '../writes/any-write.js';

const LIVE = { 'cache-control': 'no-cache' };
const MUTATIONS = Object.keys(schema.getMutationType().getFields()).filter(
  (name) => !/^log(in|out)$/.test(name),
);

/** Fields that ASM answers for each row, and that the mirror never holds. */
const NEVER_MIRRORED = [
  'defaultTemplate',
  'matchingServers',
  'sensorLog',
  'results',
  'deploymentParameters',
  'complianceReports',
];

function everything(product) {
  // `component` would only repeat what `components` shows.
  const skip = [...LACKED[product], ...NEVER_MIRRORED, 'component'];
  if (product === 'powerflex') skip.push('log');
  const lists = listsOn(product).map(
    ({ name, type }) =>
      `${name}(first: 500) { totalCount counts(by: []) { count } nodes { ${everyField(type, { skip })} } }`,
  );
  return `{ ${lists.join(' ')} }`;
}

/** What ASM does with a write, besides answering it as usual. */
const MISHAPS = [
  { kind: 'status', status: 409 },
  { kind: 'status', status: 503 },
  { kind: 'status', status: 500, afterEffect: true },
  { kind: 'status', status: 504, afterEffect: true },
];

const steps = fc.tuple(
  fc.shuffledSubarray(MUTATIONS, { minLength: MUTATIONS.length }),
  fc.array(fc.noBias(fc.nat(99_999)), { minLength: MUTATIONS.length, maxLength: MUTATIONS.length }),
);

function send({ query }, name, input) {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
  const call = input ? `($input: ${type}!) { ${name}(input: $input)` : `{ ${name}`;
  return query(`mutation ${call} { errors { code } } }`, { input });
}

describe.each(PRODUCTS)('on %s', (product) => {
  test('after each of any sequence of writes, the mirror answers as ASM does', async () => {
    const document = everything(product);
    const property = fc.asyncProperty(steps, async ([names, numbers]) => {
      const size = { devices: 24, chassis: 1, deployments: 4, templates: 3, networks: 8 };
      const gateway = await start({ product, size }, { ...RESTING, ...ROOMY });
      const { asm } = gateway;
      expect(Object.keys(inputsFor(asm, 0)).sort()).toEqual([...MUTATIONS].sort());
      await gateway.data(document);
      expect((await aged(gateway, document)).asOf).toBeDefined();
      let accepted = 0;

      async function writeAndCompare(name, n, mishap?) {
        for (const method of mishap ? ['PUT', 'POST', 'DELETE'] : [])
          asm.injectFault({ ...mishap, method });
        asm.resetCalls();
        const { data, status } = await send(gateway, name, inputsFor(asm, n)[name]);
        asm.clearFaults();
        expect(status, name).toBe(200);
        if (data?.[name]?.errors.length === 0) accepted += 1;
        if (writes(asm).length === 0) return;
        const mirrored = await gateway.data(document);
        const live = await aged(gateway, document, LIVE);
        // Comparing the texts is much faster, and only a failure needs the difference.
        if (JSON.stringify(mirrored) !== JSON.stringify(live.data))
          expect(mirrored, name).toEqual(live.data);
      }

      for (const [index, name] of names.entries()) {
        const n = numbers[index];
        if (n % 11 === 0) {
          // Only a refresh finds what a job did, so a write that touches everything follows.
          asm.advanceJobs(10);
          await writeAndCompare('uploadTemplate', n + 2);
        }
        if (MISHAPS[n % 37]) await writeAndCompare(name, n + 1, MISHAPS[n % 37]);
        await writeAndCompare(name, n);
      }
      expect(accepted).toBeGreaterThan(names.length / 2);
    });
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 1),
      endOnFailure: true,
    });
  }, 300_000);

  test('renaming a deployment reads it and its hardware again, and no list', async () => {
    const asm = await simulate({
      product,
      rowSize: 'real',
      size: { devices: 40, deployments: 3, templates: 3 },
    });
    let bytes = 0;
    const asmUrl = await serve((call, answer) => {
      const { method, headers } = call;
      const onReply = (reply) => {
        reply.on('data', (chunk) => {
          bytes += chunk.length;
        });
        reply.pipe(answer.writeHead(reply.statusCode, reply.headers));
      };
      call.pipe(request(asm.url + call.url, { method, headers }, onReply));
    });
    const { data, mutate } = await gatewayTo(asm, { ...RESTING, asmUrl });
    await data(allLists(product));
    const [{ id, deploymentDevice: members }] = asm.estate.deployments.toSorted(
      (a, b) => b.deploymentDevice.length - a.deploymentDevice.length,
    );
    asm.resetCalls();
    bytes = 0;

    await mutate('updateDeployment', { id, name: 'Renamed' });
    await data(allLists(product));
    const found = await data(
      '{ deployments(filter: { name: { eq: "Renamed" } }) { nodes { refId } } }',
    );

    expect(found.deployments.nodes).toEqual([{ refId: id }]);
    const own = [
      id,
      ...members.flatMap(({ refId, serviceTag }) => (refId ? [refId, serviceTag] : [])),
    ];
    expect(
      reads(asm).filter((path) => !own.some((ownId) => decodeURIComponent(path).includes(ownId))),
    ).toEqual([]);
    expect(reads(asm).length).toBeLessThanOrEqual(own.length + 1);
    expect(bytes).toBeLessThan(5_000_000);
  });
});
