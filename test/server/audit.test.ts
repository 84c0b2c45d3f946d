import { Writable } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { envFor, listening } from '../support/command.js';
import { gatewayTo, simulate, start, WRITE_TOKEN, writes } from '../support/gateway.js';
import { bearer, clientOf } from '../support/http.js';

const WRITE = 'mutation { disableNtp { errors { code } } }';
const outcomes = (logs) => logs.filter(({ audit }) => audit).map(({ outcome }) => outcome);

test('a write is logged before it is sent, and after', async () => {
  const asm = await simulate();
  const seen = [];
  const write = (line) => seen.push([JSON.parse(line).outcome, writes(asm).length]);
  await (await gatewayTo(asm, { logLevel: 'error', logStream: { write } })).data(WRITE);
  expect(seen).toEqual([
    ['sending', 0],
    ['done', 1],
  ]);
});

test('what is refused before it is sent has one line', async () => {
  const { mutate, logs } = await start();
  await mutate('updateNetwork', { id: 'missing', name: 'x' });
  expect(outcomes(logs)).toEqual(['refused']);
});

test.each([
  ['throws', () => ({ write: () => JSON.parse('') })],
  ['rejects', () => ({ write: () => Promise.reject(new Error('full')) })],
  ['fails', () => new Writable({ write: (_line, _encoding, done) => done(new Error('full')) })],
])('if the log %s, reads go on and no write is sent', async (_, logStream) => {
  const warning = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => warning.mockRestore());
  const { asm, query, data, url } = await start({}, { logStream: logStream() });
  expect((await query(WRITE)).errors).toMatchObject([
    {
      message: expect.stringContaining('log'),
      extensions: { code: 'ASM_UNAVAILABLE', cause: 'LOG' },
    },
  ]);
  await data('{ networks { totalCount } }');
  expect([writes(asm), warning.mock.calls.length]).toEqual([[], 1]);
  expect(await (await fetch(`${url}/metrics`)).text()).toMatch(/log_lines_lost_total [1-9]/);
});

test('a mutation that has sent a write runs to its end when its client leaves', {
  tags: 'heavy',
}, async () => {
  const { asm, query, logs } = await start({ behaviour: { latencyMs: 100 } });
  const controller = new AbortController();
  const both = `mutation { disableNtp { errors { code } } updateNtp(input: { preferredServer: "192.0.2.1" }) { errors { code } } }`;
  const leaving = query(both, {}, { signal: controller.signal });
  await vi.waitFor(() => expect(outcomes(logs)).toContain('sending'), {
    timeout: 10_000,
    interval: 5,
  });
  controller.abort();
  await expect(leaving).rejects.toThrow();
  await vi.waitFor(
    () => expect(outcomes(logs)).toEqual(['sending', 'done', 'sending', 'done']),
    10_000,
  );
  expect(writes(asm)).toHaveLength(2);
});

async function served() {
  const asm = await simulate();
  const env = { ...envFor(asm), GATEWAY_WRITE_TOKENS: WRITE_TOKEN };
  const process = await listening(['serve'], { env });
  return { asm, ...process, ...clientOf(process.url, bearer(WRITE_TOKEN)) };
}

test('with standard output closed, serve says so and sends no write', {
  tags: 'heavy',
}, async () => {
  const { asm, child, output, query } = await served();
  child.stdout.destroy();
  expect((await query(WRITE)).codes).toEqual(['ASM_UNAVAILABLE']);
  await vi.waitFor(() => expect(output.stderr).toContain('cannot write its log'));
  expect(writes(asm)).toEqual([]);
});

test("if the log's reader stalls, serve answers reads, sends no write, and ends on SIGTERM", {
  tags: 'heavy',
}, async () => {
  const { asm, child, query, post } = await served();
  child.stdout.pause();
  // Refused writes leave long lines, which fill the pipe.
  const input = { id: 'x'.repeat(200), name: 'x' };
  const refused = {
    query:
      'mutation ($input: UpdateNetworkInput!) { updateNetwork(input: $input) { errors { code } } }',
    variables: { input },
  };
  for (let round = 0; round < 25; round += 1)
    await (await post('/graphql', Array(40).fill(refused))).text();
  expect((await query(WRITE)).codes).toEqual(['ASM_UNAVAILABLE']);
  expect(writes(asm)).toEqual([]);
  child.kill('SIGTERM');
  await vi.waitFor(() => expect(child.exitCode).toBe(0), 10_000);
});
