import { expect } from 'vitest';
import { button, expectFocus, expectTexts, panel, startApp } from './app.js';
import { test } from './browser.js';
import type { Demo } from './demo.js';

interface Device {
  name: string;
  serviceTag: string;
  kind: string;
  health: string;
}

async function allDevices(demo: Demo): Promise<Device[]> {
  const { devices } = await demo.ask<{ devices: { nodes: Device[] } }>(
    '{ devices(orderBy: [{ field: NAME }], first: 1000) { nodes { name serviceTag kind health } } }',
  );
  return devices.nodes;
}

const namesOf = (devices: Device[]) => devices.map(({ name }) => name);

test('pages cover every device once, and going back reads the page again', async ({ page }) => {
  const { demo, url } = await startApp({ size: { devices: 34 } });
  const names = namesOf(await allDevices(demo));
  await page.goto(url);
  const devices = panel(page, 'Devices');

  for (const start of [0, 10, 20, 30]) {
    if (start > 0) await button(devices, 'Next').click();
    await expectTexts(devices.getByRole('rowheader')).toEqual(names.slice(start, start + 10));
    expect(await button(devices, 'Previous').isEnabled()).toBe(start > 0);
    if (start > 0) await expectFocus(button(devices, 'Next'));
  }
  await expectTexts(devices.getByRole('status')).toEqual(['31–34 of 34']);
  expect(await button(devices, 'Next').isEnabled()).toBe(false);

  const device = demo.simulator.estate.devices.find(({ displayName }) => displayName === names[20]);
  device.serviceTag = 'CHANGED';
  await button(devices, 'Previous').click();
  await expectTexts(devices.getByRole('rowheader')).toEqual(names.slice(20, 30));
  await devices.getByText('CHANGED', { exact: true }).waitFor({ timeout: 5000 });
});

test('filters combine, and start again from the first page', async ({ page }) => {
  const { demo, url } = await startApp();
  const all = await allDevices(demo);
  await page.goto(url);
  const devices = panel(page, 'Devices');
  await button(devices, 'Next').click();
  await expectTexts(devices.getByRole('status')).toEqual(['11–20 of 120']);

  async function expectOnly(matches: Device[]) {
    expect(matches).not.toEqual([]);
    const shown = namesOf(matches).slice(0, 10);
    await expectTexts(devices.getByRole('status')).toEqual([
      `1–${shown.length} of ${matches.length}`,
    ]);
    await expectTexts(devices.getByRole('rowheader')).toEqual(shown);
  }

  const warned = all.filter(({ health }) => health === 'YELLOW');
  await devices.getByLabel('Health').selectOption('Warning');
  await expectOnly(warned);

  const servers = warned.filter(({ kind }) => kind === 'SERVER');
  await devices.getByLabel('Kind').selectOption('Servers');
  await expectOnly(servers);

  await devices.getByRole('searchbox').fill('BLADE-0');
  await expectOnly(servers.filter(({ name }) => name.includes('blade-0')));

  await devices.getByLabel('Health').selectOption('Any health');
  await devices.getByRole('searchbox').fill('1234e12');
  await expectOnly(all.filter(({ serviceTag }) => serviceTag === '1234E12'));

  await devices.getByRole('searchbox').fill('no such device');
  await expectTexts(devices.locator('.notice')).toEqual(['No device matches.']);
});
