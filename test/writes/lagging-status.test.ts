import { describe, expect, test, vi } from 'vitest';
import { gatewayTo, reads, start, writes } from '../support/gateway.js';
import { json, stubbed } from '../support/stub.js';

async function rig(statusLagSteps) {
  const started = await start({ behaviour: { statusLagSteps } });
  const { asm } = started;
  const { id, serviceTemplate } = asm.estate.deployments.find(
    (row) => row.status === 'complete' && row.serviceTemplate.components.length > 2,
  );
  const stored = () => asm.estate.deployments.find((row) => row.id === id);
  /** The statuses that a subscriber gets, with at least two polls before each step of the job. */
  const watch = async ({ subscribe }) => {
    const events = subscribe(`subscription { deploymentChanged(id: "${id}") { status } }`).then(
      (stream) => stream.rest(),
    );
    let isOver = false;
    void events.finally(() => {
      isOver = true;
    });
    while (!isOver) {
      const polls = reads(asm).length + 3;
      await vi.waitFor(() => expect(isOver || reads(asm).length >= polls).toBe(true), {
        timeout: 10_000,
        interval: 5,
      });
      asm.advanceJobs();
    }
    return (await events).map(({ data }) => data.deploymentChanged?.status ?? null);
  };
  return {
    ...started,
    id,
    stored,
    watch,
    parts: serviceTemplate.components.map((part) => part.id),
  };
}

describe.each([0, 2])('with a status that lags by %i steps', (lag) => {
  test.each([
    ['teardownDeployment', null],
    ['retryDeployment', 'COMPLETE'],
  ])('a stream follows %s to its end', { tags: 'heavy' }, async (name, last) => {
    const gateway = await rig(lag);
    await gateway.mutate(name, { id: gateway.id });
    expect(await gateway.watch(gateway)).toEqual(['PENDING', 'IN_PROGRESS', last]);
  });

  test('an edit does not call off a teardown, and two partial ones add up', async () => {
    const {
      asm,
      mutate,
      id,
      stored,
      parts: [a, b, ...rest],
    } = await rig(lag);
    await mutate('teardownComponents', { id, componentIds: [a] });
    asm.advanceJobs();
    expect((await mutate('updateDeployment', { id, name: 'Meanwhile' })).errors).toEqual([]);
    await mutate('teardownComponents', { id, componentIds: [b] });
    expect((await mutate('retryDeployment', { id })).errors).toMatchObject([{ code: 'CONFLICT' }]);
    asm.advanceJobs(10);
    expect(stored().serviceTemplate.components.map((part) => part.id)).toEqual(rest);
    expect((await mutate('updateDeployment', { id, name: 'After' })).errors).toEqual([]);
    expect(stored()).toMatchObject({ status: 'complete', teardown: false, retry: false });
  });
});

test('a rename waits for a retry to show, and is taken once the run has ended unseen', async () => {
  const { asm, mutate, id } = await rig(2);
  await mutate('retryDeployment', { id });
  expect((await mutate('updateDeployment', { id, name: 'a' })).errors).toMatchObject([
    { code: 'CONFLICT' },
  ]);
  asm.advanceJobs(10);
  expect((await mutate('updateDeployment', { id, name: 'a' })).errors).toEqual([]);
});

test('another gateway neither lowers the flags of a teardown nor ends its stream early', {
  tags: 'heavy',
}, async () => {
  const { asm, mutate, id, watch, parts } = await rig(2);
  const other = await gatewayTo(asm);
  await mutate('teardownDeployment', { id });
  for (const [name, input] of [
    ['updateDeployment', { name: 'a' }],
    ['retryDeployment', {}],
    ['teardownComponents', { componentIds: [parts[0]] }],
  ])
    expect((await other.mutate(name, { id, ...input })).errors).toMatchObject([
      { code: 'CONFLICT' },
    ]);
  expect(writes(asm)).toHaveLength(1);
  expect(await watch(other)).toEqual(['COMPLETE', 'PENDING', 'IN_PROGRESS', null]);
});

test('a teardown that was seen to fail can be retried at once, without its flags', async () => {
  const { mutate, id, stored } = await rig(0);
  await mutate('teardownDeployment', { id });
  stored().status = 'error';
  expect((await mutate('retryDeployment', { id })).errors).toEqual([]);
  expect(stored()).toMatchObject({ retry: true, teardown: false });
});

test('a stream does not wait for ever for a run that never shows', { tags: 'heavy' }, async () => {
  const { mutate, subscribe, id } = await rig(2);
  await mutate('retryDeployment', { id });
  const stream = await subscribe(`subscription { deploymentChanged(id: "${id}") { status } }`);
  expect(await stream.rest()).toMatchObject([
    { data: { deploymentChanged: { status: 'COMPLETE' } } },
  ]);
});

test('a reply that shows the run does not make the lagging reads after it count', async () => {
  const statuses = ['complete', 'complete', 'complete', 'in_progress', 'error'];
  const row = (status) => json({ id: 'd', status, retry: statuses.length < 4 });
  const { mutate, subscribe } = await stubbed({
    '/Deployment/d': () => row(statuses.shift()),
    'PUT /Deployment/d': json({ id: 'd', status: 'pending' }),
  });
  await mutate('retryDeployment', { id: 'd' });
  const events = await (
    await subscribe('subscription { deploymentChanged(id: "d") { status } }')
  ).rest();
  expect(events.map(({ data }) => data.deploymentChanged.status)).toEqual(['IN_PROGRESS', 'ERROR']);
});
