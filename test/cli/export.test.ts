// @module-tag heavy

import { expect, test } from 'vitest';
import { envFor, run } from '../support/command.js';
import { READ_TOKEN, start } from '../support/gateway.js';

const input = '{ devices { nodes { refId name chassis { name } } } }';

test('gives the same rows directly, through a gateway, and from the demo', async () => {
  const { asm, url } = await start();
  const [direct, ...others] = await Promise.all([
    run(['export', '-', '--format', 'csv'], { input, env: envFor(asm) }),
    run(['export', '-', '--gateway', `${url}/graphql`], {
      input,
      env: { GATEWAY_TOKEN: READ_TOKEN },
    }),
    run(['export', '-', '--demo'], { input }),
  ]);
  expect(direct).toMatchObject({
    code: 0,
    stderr: '',
    stdout: expect.stringMatching(/^refId,name,chassis\.name\n(.+\n){120}$/),
  });
  expect(others).toEqual([direct, direct]);
});

test.each(['directly', 'through a gateway'])(
  'exits non-zero when it fails part-way, %s',
  async (way) => {
    const { asm, url } = await start({ behaviour: { latencyMs: 5 } }, { asmRetries: 0 });
    asm.injectFault({ kind: 'status', path: '/ServiceTemplate', every: 35 });
    const args = [
      'export',
      '-',
      '--format',
      'ndjson',
      '--asm-retries',
      '0',
      ...(way === 'directly' ? [] : ['--gateway', url]),
    ];
    const { code, stdout, stderr } = await run(args, {
      input: '{ devices(first: 10) { nodes { defaultTemplate { name } } } }',
      env: { ...envFor(asm), GATEWAY_TOKEN: READ_TOKEN },
    });
    if (way === 'directly') expect(stdout).toMatch(/}\nEXPORT INCOMPLETE$/);
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(
        way === 'directly'
          ? /incomplete.*after 30 rows.*ASM_ERROR.*row 3\d, the Device .*column defaultTemplate/
          : /broke the stream/,
      ),
    ]);
  },
);

test('names the cause of a bad query, a missing file and a missing or broken token', async () => {
  const { url } = await start();
  const results = await Promise.all([
    run(['export', '-', '--demo'], { input: '{ devices {\n nodes { nome } } }' }),
    run(['export', 'missing.graphql', '--demo']),
    run(['export', '-', '--gateway', url], { input }),
    run(['export', '-', '--gateway', url], { input, env: { GATEWAY_TOKEN: `${READ_TOKEN}\r` } }),
  ]);
  expect(results).toEqual(
    [
      /nome.*line 2/,
      /missing.graphql.*no such file/,
      /GATEWAY_TOKEN/,
      /TOKEN has a line break/,
    ].map((message) => ({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    })),
  );
});

test('takes a query as text, with its rows, limit and mark, directly and through a gateway', async () => {
  const { asm, url } = await start();
  const query = '{ servers { nodes { name disks { fqdd } } } }';
  const args = ['export', query, '--rows', 'disks', '--limit', '3', '--bom'];
  const [direct, remote] = await Promise.all([
    run(args, { env: envFor(asm) }),
    run([...args, '--gateway', url], { env: { GATEWAY_TOKEN: READ_TOKEN } }),
  ]);
  expect(direct.stdout).toMatch(/^\uFEFFname,disks\.fqdd\n([\w-]+,Disk\..+\n){3}$/);
  expect(remote).toEqual(direct);
});
