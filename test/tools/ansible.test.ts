import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { READ_TOKEN, start } from '../support/gateway.js';
import { recipe, tool } from './support.js';

function ansibleWith(script) {
  const cwd = folderWith({ 'asm.sh': script });
  chmodSync(join(cwd, 'asm.sh'), 0o755);
  const env = { GATEWAY_TOKEN: READ_TOKEN, ANSIBLE_INVENTORY_UNPARSED_FAILED: 'true' };
  return (command, ...args) => tool(command, ['-i', 'asm.sh', ...args], { cwd, env });
}

test('the recipe gives every device, in its group, and fails with the appliance', async () => {
  const { asm, url, data } = await start({}, { asmRetries: 0 });
  const ansible = ansibleWith(recipe('sh', url));
  const { code, stdout, stderr } = await ansible('ansible-inventory', '--list');
  expect([code, stderr]).toEqual([0, '']);
  const inventory = JSON.parse(stdout);
  const { nodes } = (
    await data('{ devices(first: 1000) { nodes { refId ipAddress name health } } }')
  ).devices;
  expect(Object.keys(inventory._meta.hostvars)).toHaveLength(nodes.length);
  for (const { refId, ipAddress, name, health } of nodes) {
    expect(inventory._meta.hostvars[refId]).toEqual({ ansible_host: ipAddress, label: name });
    expect(inventory[health ? `health_${health.toLowerCase()}` : 'ungrouped'].hosts).toContain(
      refId,
    );
  }
  await asm.close();
  expect((await ansible('ansible-inventory', '--list')).code).not.toBe(0);
});

test('a template in a name stays text, alone and in a list', async () => {
  const { asm, url, post } = await start();
  const [device] = asm.estate.devices;
  device.displayName = '{{ 6*7 }}';
  const query = `{ devices(filter: { refId: { eq: "${device.refId}" } }) { nodes { refId label: name } } }`;
  const listed = `{ deployments(first: 1) { nodes { refId devices { name } } } }`;
  for (const each of asm.estate.devices) each.displayName = '{{ 6*7 }}';
  const exported = async (text) => (await post('/export?format=ansible', { query: text })).text();
  // The debug action runs in Ansible's own process, and opens no connection.
  const shown = async (script, variable, host = 'all') =>
    (
      await ansibleWith(script)(
        'ansible',
        host,
        '-c',
        'local',
        '-m',
        'debug',
        '-a',
        `msg="<{{ ${variable} }}>"`,
      )
    ).stdout;
  const printing = (text) => `#!/bin/sh\ncat <<'END'\n${text}\nEND\n`;

  expect(await shown(recipe('sh', url), 'label', device.refId)).toContain('<{{ 6*7 }}>');
  const inList = await shown(printing(await exported(listed)), 'devices_name | join');
  expect(inList).toContain('<{{ 6*7 }}');
  expect(inList).not.toContain('<42');
  const unmarked = (await exported(query)).replace(/\{"__ansible_unsafe":(".*?")\}/, '$1');
  expect(await shown(printing(unmarked), 'label')).toContain('<42>');
});

test('ranges, ports and odd characters stay in the name of one host', async () => {
  const names = ['web[1:3]', 'db:2222', 'a, b "c"', 'Zürich 1', '__proto__', '2001:db8::1'];
  const { asm, url } = await start();
  for (const [index, name] of names.entries()) asm.estate.devices[index].displayName = name;
  const script = recipe('sh', url).replace(
    /'query=.*'/,
    `'query={ devices(filter: { name: { in: ${JSON.stringify(names)} } }) { nodes { name refId group_of: name } } }'`,
  );
  const { stdout, stderr } = await ansibleWith(script)('ansible-inventory', '--list');
  expect(stderr).toBe('');
  const inventory = JSON.parse(stdout);
  expect(Object.keys(inventory._meta.hostvars).sort()).toEqual(names.toSorted());
  expect(Object.keys(inventory._meta.hostvars['db:2222'])).toEqual(['refId']);
  expect(inventory.of_zürich_1.hosts).toEqual(['Zürich 1']);
});
