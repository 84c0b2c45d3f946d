import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFailed, onTestFinished, test, vi } from 'vitest';
import { parse, stringify } from 'yaml';
import { folderWith } from '../support/command.js';
import { READ_TOKEN, start } from '../support/gateway.js';
import { bearer } from '../support/http.js';
import { recipe, tool } from './support.js';

const AWKWARD = 'a "b" \\n\nü {c}';
const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 250 });

/** Starts Prometheus on loopback, and gives a reader of its API. */
async function prometheusWith(config) {
  const cwd = folderWith({ 'prometheus.yml': stringify(config), 'asm-token': READ_TOKEN });
  const args = [
    '--config.file=prometheus.yml',
    '--storage.tsdb.path=data',
    '--web.listen-address=127.0.0.1:0',
  ];
  const child = spawn('prometheus', args, { cwd, env: { PATH: process.env.PATH } });
  let log = '';
  child.stderr.on('data', (text) => {
    log += text;
  });
  await once(child, 'spawn');
  const ended = once(child, 'exit');
  onTestFinished(async () => void (child.kill('SIGKILL') && (await ended)));
  onTestFailed(() => console.error(log));
  const LISTENING = /"Listening on" address=(127\.0\.0\.1:\d+)/;
  await eventually(() => expect(log).toMatch(LISTENING));
  return async (path) =>
    (await (await fetch(`http://${LISTENING.exec(log)[1]}/api/v1/${path}`)).json()).data;
}

test('promtool accepts the recipe, and the metrics of rows and of groups', async () => {
  const { asm, url, post } = await start();
  asm.estate.devices[0].displayName = AWKWARD;
  const cwd = folderWith({ 'prometheus.yml': recipe('yaml', url), 'asm-token': READ_TOKEN });
  expect((await tool('promtool', ['check', 'config', 'prometheus.yml'], { cwd })).code).toBe(0);
  for (const query of [
    parse(recipe('yaml', url)).scrape_configs[0].params.query[0],
    '{ devices { nodes { __typename refId name inUse chassis { serviceTag } deployments { name } } } }',
    '{ devices { nodes { refId name cpus: cpuCount memory: memoryGb inventoriedAt } } }',
  ]) {
    const input = await (await post('/export?format=prometheus', { query })).text();
    expect(input).toMatch(/^asm_devices_\w+\{/m);
    const result = await tool('promtool', ['check', 'metrics'], { cwd, input });
    expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
  }
});

test('Prometheus scrapes and discovers by the recipe', async () => {
  const { asm, url, data } = await start();
  asm.estate.devices[0].displayName = AWKWARD;
  const config = parse(recipe('yaml', url));
  const [metrics, discovery] = config.scrape_configs;
  const listed = await fetch(discovery.http_sd_configs[0].url, { headers: bearer(READ_TOKEN) });
  expect(await listed.text()).toMatch(/^\[/);
  // Nothing but the gateway may be scraped.
  discovery.relabel_configs.push({ action: 'drop', source_labels: ['__address__'], regex: '.*' });
  const params = { format: ['prometheus'], query: ['{ devices { nodes { refId name } } }'] };
  config.scrape_configs.push({ ...structuredClone(metrics), job_name: 'names', params });
  const api = await prometheusWith({ global: { scrape_interval: '3s' }, ...config });
  const samples = async (query) => (await api(`query?${new URLSearchParams({ query })}`)).result;
  const { devices, servers } = await data(
    '{ devices { totalCount } servers(first: 1000) { nodes { ipAddress serviceTag } } }',
  );

  await eventually(async () => {
    expect((await samples('sum(asm_devices_number)'))[0].value[1]).toBe(`${devices.totalCount}`);
    expect((await samples('asm_devices_info')).map(({ metric }) => metric.name)).toContain(AWKWARD);
    const { activeTargets, droppedTargets } = await api('targets');
    expect(activeTargets.map(({ scrapeUrl }) => new URL(scrapeUrl).origin)).toEqual([url, url]);
    expect(
      droppedTargets
        .map(({ discoveredLabels: found }) => [found.__address__, found.__meta_asm_service_tag])
        .sort(),
    ).toEqual(servers.nodes.map(({ ipAddress, serviceTag }) => [ipAddress, serviceTag]).sort());
  });
});
