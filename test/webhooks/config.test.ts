import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadConfig } from '../../src/engine/config.js';
import { readSettings } from '../../src/settings/read.js';
import { folderWith, run } from '../support/command.js';
import { receiver, SECRET, secretOf } from './receiver.js';

const ACCOUNT = { asmUrl: 'http://127.0.0.1:1', asmUsername: 'a', asmPassword: 'b' };
const HOOK = { name: 'hook', url: 'http://127.0.0.1:1', secret: SECRET };

function faultOf(webhooks, settings = {}) {
  const config = { webhooks };
  try {
    loadConfig(readSettings({ ...ACCOUNT, historyUrl: 'unopened.db', config, ...settings }));
  } catch (error) {
    return error.message;
  }
}

const device = (filter) => ({ types: ['DEVICE'], filter });

test.each([
  [{ types: ['DEVISE'] }, 'types[0] has an unknown type "DEVISE". Did you mean DEVICE?'],
  [{ types: [] }, 'types is empty'],
  [{ types: ['FIRMWARE_BUNDLE'] }, 'types[0] is FIRMWARE_BUNDLE, which is not recorded'],
  [{ kinds: ['DELETED'] }, 'kinds[0] has an unknown kind'],
  [{ types: ['DEVICE'], fields: ['helth'] }, 'fields[0] has an unknown field "helth". Did you'],
  [{ types: ['NETWORK'], fields: ['health'] }, 'fields[0] has an unknown field'],
  [{ fields: ['inventoriedAt'] }, 'fields[0] is inventoriedAt, a change of which makes no record'],
  [{ fields: ['health'], kinds: ['ADDED'] }, 'fields needs CHANGED'],
  [{ filter: { name: { eq: 'a' } } }, 'filter needs `types`'],
  [device({ helth: { eq: 'RED' } }), 'filter cannot be used: Field "helth" is not defined'],
  [device({ or: [{ health: { eq: 'PINK' } }] }), 'filter.or[0].health.eq cannot be used'],
  [device({ name: { inSubnet: 'x' } }), 'filter cannot be used: "x" is not a subnet'],
  [device({ not: { chassis: {} } }), 'filter cannot be used: Device.chassis can depend on other'],
  [device({ inUse: { eq: true } }), 'filter cannot be used: Device.inUse can depend on other'],
  [{ secret: 'whsec_hush' }, 'secret must be whsec_'],
  [{ secret: [SECRET, `hush${SECRET}`] }, 'secret[1] must be whsec_'],
  [{ secret: { env: 'NO_SUCH_VARIABLE' } }, 'secret names the variable NO_SUCH_VARIABLE'],
  [{ secret: undefined }, 'secret is missing'],
  [{ url: 'ftp://a:hush@127.0.0.1' }, 'url must be an http or https URL'],
  [{ url: 'http://a:hush%@127.0.0.1' }, 'url has a % in its login'],
  [{ headers: { 'Webhook-Id': 'hush' } }, "headers.Webhook-Id is the gateway's to set"],
  [{ headers: { a: 'hush\nb: c' } }, 'headers.a has a line break'],
  [{ headers: { hush: null } }, 'headers has a name without a value'],
  [{ retrySeconds: [0] }, 'retrySeconds[0] must be a number of seconds'],
])('refuses %j', (given, expected) => {
  const fault = faultOf([{ ...HOOK, ...given }]);
  expect(fault).toContain(`webhooks[0].${expected}`);
  expect(fault).not.toContain('hush');
});

test('refuses a name twice, a list that is not read, and webhooks without history', () => {
  expect(faultOf([{ ...HOOK, types: ['DEVICE'], fields: ['groups'] }])).toBeUndefined();
  expect(faultOf([HOOK, HOOK])).toContain('webhooks[1].name is that of an earlier webhook');
  expect(faultOf([{ ...HOOK, types: ['DEVICE'] }], { mirrorPreload: ['USER'] })).toContain(
    'Add it to GATEWAY_MIRROR_PRELOAD',
  );
  expect(faultOf([HOOK], { historyUrl: undefined })).toContain('Set GATEWAY_HISTORY_URL');
  expect(faultOf([], { historyUrl: undefined })).toBeUndefined();
});

test('serve --check names the line', { tags: 'heavy' }, async () => {
  const cwd = folderWith({
    'c.yaml': `webhooks:\n  - name: a\n    url: ${HOOK.url}\n    secret: ${SECRET}\n    types: [DEVICE]\n    filter:\n      health: { eq: PINK }\n`,
  });
  const env = { ASM_URL: ACCOUNT.asmUrl, ASM_USERNAME: 'a', ASM_PASSWORD: 'b' };
  const { code, stderr } = await run(['serve', '--check', '--config', 'c.yaml'], {
    cwd,
    env: { ...env, GATEWAY_HISTORY_URL: join(cwd, 'history.db') },
  });
  expect(code).toBe(1);
  expect(stderr).toContain('line 7: webhooks[0].filter.health.eq cannot be used');
});

test('webhook test sends a signed sample with no store or appliance, and reports a refusal', {
  tags: 'heavy',
}, async () => {
  const far = await receiver();
  const hook = far.hook({
    secret: [SECRET, { env: 'NEXT' }],
    headers: { 'X-Key': { file: 'key' } },
  });
  const cwd = folderWith({ 'c.json': JSON.stringify({ webhooks: [hook] }), key: 'hush\n' });
  const send = () =>
    run(['webhook', 'test', 'hook', '--config', 'c.json'], { cwd, env: { NEXT: secretOf('b') } });
  expect(await send()).toMatchObject({ code: 0, stdout: 'hook took the sample: HTTP 204.\n' });
  expect(far.taken()).toMatchObject([{ type: 'webhook.test', data: { sample: true } }]);
  expect(far.taken(secretOf('b'))).toHaveLength(1);
  expect(() => far.taken(secretOf('c'))).toThrow();
  expect(far.requests[0].headers['x-key']).toBe('hush');
  far.answer = 401;
  expect(await send()).toMatchObject({ code: 1, stderr: expect.stringContaining('HTTP 401') });
});
