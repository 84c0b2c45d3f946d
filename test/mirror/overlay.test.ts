import { expect, test } from 'vitest';
import { startGated } from '../support/gate.js';
import { reads } from '../support/gateway.js';
import { aged, BUSY, eventually, gauges, RESTING } from '../support/mirror.js';

const SMALL = { size: { devices: 12 } };
const NAMES = '{ networks(orderBy: [{ field: NAME }], first: 1) { nodes { name } } }';
const LIST = /^GET \S+\/Network\?offset=0&/;
const first = ({ data }) => data.networks.nodes[0].name;
const held = (gate) => eventually(() => expect(gate.waiting).toHaveLength(1));
const rename = ({ mutate, asm }, name) =>
  mutate('updateNetwork', { id: asm.estate.networks[0].id, name });
const create = ({ mutate }, name, vlanId = 3999) =>
  mutate('createNetwork', { name, type: 'PUBLIC_LAN', vlanId });

const renameBlindly = ({ query, asm }) =>
  query(
    `mutation { updateNetwork(input: { id: "${asm.estate.networks[0].id}", name: "!first" }) { __typename } }`,
  );

function holdAfterWrite({ edit, hold }) {
  const gate = { current: null };
  edit(/^PUT /, (body) => {
    gate.current = hold(/^GET \S+\/Network\//);
    return body;
  });
  return gate;
}

test('a row that a write names is read again, and its list is not', async () => {
  const gateway = await startGated(SMALL, RESTING);
  await aged(gateway, NAMES);
  gateway.asm.resetCalls();
  await rename(gateway, '!first');
  const answer = await aged(gateway, NAMES);
  expect([first(answer), answer.calls]).toEqual(['!first', 0]);
  expect(reads(gateway.asm).filter((call) => call.startsWith('/Network?'))).toEqual([]);
});

test('others are answered meanwhile, and the write only once its row is in', async () => {
  const gateway = await startGated(SMALL, RESTING);
  const old = first(await aged(gateway, NAMES));
  const gate = holdAfterWrite(gateway);
  let isAnswered = false;
  const write = rename(gateway, '!first').then(() => (isAnswered = true));
  await eventually(() => expect(gate.current?.waiting).toHaveLength(1));
  expect([first(await aged(gateway, NAMES)), isAnswered]).toEqual([old, false]);
  gate.current.open();
  await write;
  expect(first(await aged(gateway, NAMES))).toBe('!first');
});

test('a write that is answered sooner, at its deadline, is still seen by the next read', {
  tags: 'heavy',
}, async () => {
  const gateway = await startGated(SMALL, { ...RESTING, deadlineMs: 2000 });
  await aged(gateway, NAMES);
  const gate = holdAfterWrite(gateway);
  await renameBlindly(gateway);
  const next = aged(gateway, NAMES);
  await gateway.data('{ users { totalCount } }');
  gate.current.open();
  expect(first(await next)).toBe('!first');
});

test('a list that a write adds to is reloaded before anyone asks', async () => {
  const gateway = await startGated(SMALL, RESTING);
  await aged(gateway, NAMES);
  await create(gateway, '!new');
  const { length } = gateway.asm.estate.networks;
  await eventually(async () =>
    expect(await gauges(gateway, 'mirror_rows')).toEqual({ Network: length }),
  );
});

test.each([
  ['a first load', false],
  ['a refresh', true],
])(
  '%s that began before a write does not bring the old row back',
  { tags: 'heavy' },
  async (_, isWarm) => {
    const gateway = await startGated(SMALL, BUSY);
    if (isWarm) await aged(gateway, NAMES);
    const gate = gateway.hold(LIST);
    const before = aged(gateway, NAMES);
    await held(gate);
    await rename(gateway, '!first');
    const after = aged(gateway, NAMES);
    gate.pass();
    await Promise.all([before, after]);
    // The next refresh is held too, so the answer comes from the one that began before.
    await held(gate);
    expect([first(await after), first(await aged(gateway, NAMES))]).toEqual(['!first', '!first']);
  },
);

test('a load that began before a create is not served after it', async () => {
  const gateway = await startGated(SMALL, RESTING);
  let open = null;
  const end = gateway.edit(LIST, (body) => {
    end();
    return new Promise((go) => {
      open = () => go(body);
    });
  });
  const before = aged(gateway, NAMES);
  await eventually(() => expect(open).not.toBeNull());
  await create(gateway, '!new');
  expect(first(await aged(gateway, NAMES))).toBe('!new');
  open();
  await before;
  expect(first(await aged(gateway, NAMES))).toBe('!new');
});

test('if the row cannot be read again, the list is', async () => {
  const gateway = await startGated(SMALL, { ...RESTING, asmRetries: 0 });
  await aged(gateway, NAMES);
  gateway.edit(/^PUT /, (body) => {
    gateway.asm.injectFault({ kind: 'status', status: 500, method: 'GET', path: '/Network/' });
    return body;
  });
  await renameBlindly(gateway);
  expect(first(await aged(gateway, NAMES))).toBe('!first');
});

test('writes and reads side by side: each read sees every write that was answered before it', {
  tags: 'heavy',
}, async () => {
  const gateway = await startGated({ ...SMALL, behaviour: { latencyMs: 2 } }, BUSY);
  const ids = gateway.asm.estate.networks.slice(0, 3).map(({ id }) => id);
  const names = async () =>
    (await gateway.data('{ networks(orderBy: [{ field: NAME }]) { nodes { name } } }')).networks
      .nodes;
  await names();
  const renamer = async (id) => {
    for (let step = 0; step < 12; step += 1) {
      const name = `${id}-${step}`;
      await gateway.mutate('updateNetwork', { id, name });
      expect(await names()).toContainEqual({ name });
    }
  };
  const creator = async () => {
    for (let step = 0; step < 12; step += 1) {
      await create(gateway, `new-${step}`, 3000 + step);
      expect(await names()).toContainEqual({ name: `new-${step}` });
    }
  };
  await Promise.all([...ids.map(renamer), creator()]);
});
