import type { Route } from 'playwright-core';
import { expect } from 'vitest';
import { button, expectFocus, expectTexts, panel, startApp } from './app.js';
import { test } from './browser.js';

test('each panel says that it is loading until its answer comes', async ({ page }) => {
  const { url } = await startApp();
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route('**/graphql', (route) => released.then(() => route.continue()));
  await page.goto(url);
  await expectTexts(page.getByRole('status')).toEqual([
    'Loading chassis…',
    'Loading devices…',
    'Loading templates…',
  ]);
  release();
  await expectTexts(page.getByRole('status')).toEqual(['1–6 of 6', '1–10 of 120']);
});

test('each panel says so when the estate is empty', async ({ page }) => {
  const { url } = await startApp({
    estate: { devices: [], chassis: [], servers: [], templates: [], deployments: [] },
  });
  await page.goto(url);
  await expectTexts(page.locator('.notice')).toEqual([
    'ASM manages no chassis.',
    'No device matches.',
    'No template is published.',
  ]);
});

test('each panel shows a failure of ASM, and recovers on request', async ({ page }) => {
  const { demo, url } = await startApp();
  demo.simulator.injectFault({ kind: 'status' });
  await page.goto(url);
  await expectTexts(page.getByRole('alert')).toEqual(Array(3).fill(expect.stringContaining('500')));
  expect(await page.locator('.notice').count()).toBe(0);

  demo.simulator.clearFaults();
  await button(panel(page, 'Devices'), 'Try again').click();
  await page.getByLabel('Host name').waitFor();
  await expectTexts(page.getByRole('status')).toEqual(['1–6 of 6', '1–10 of 120']);
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('devices are still listed when only their deployments fail', async ({ page }) => {
  const { demo, url } = await startApp();
  demo.simulator.injectFault({ kind: 'status', path: '/Deployment' });
  await page.goto(url);
  const devices = panel(page, 'Devices');
  await expectTexts(devices.locator('td:last-child')).toEqual(Array(10).fill('Not available'));
  await expectTexts(devices.getByRole('alert')).toEqual([expect.stringContaining('500')]);
});

for (const [outage, fail] of Object.entries({
  'no connection': (route: Route) => route.abort('connectionrefused'),
  'a 502 from a proxy': (route: Route) => route.fulfill({ status: 502, body: 'Bad Gateway' }),
}))
  test(`${outage} is told in plain words, and one retry mends every panel`, async ({ page }) => {
    const { url } = await startApp();
    await page.route('**/graphql', fail);
    await page.goto(url);
    await expectTexts(page.getByRole('alert')).toEqual(
      Array(3).fill(expect.stringMatching(/^The gateway cannot be reached\.\D*$/)),
    );
    await page.unroute('**/graphql');
    await button(panel(page, 'Chassis'), 'Try again').click();
    await page.getByLabel('Host name').waitFor();
    await expectTexts(page.getByRole('status')).toEqual(['1–6 of 6', '1–10 of 120']);
    await expectFocus(panel(page, 'Chassis'));
  });

test('over PowerFlex Manager, the app shows what that has, and no error', async ({ page }) => {
  const { url } = await startApp({ product: 'powerflex' });
  await page.goto(url);
  const devices = panel(page, 'Devices');
  await devices.getByLabel('Health').selectOption('NA');
  await expectTexts(devices.locator('tbody .health')).toEqual(Array(10).fill('–Not applicable'));
  await expectTexts(page.locator('h2')).toEqual(['Search', 'Devices', 'Deploy']);
  await panel(page, 'Search').getByRole('searchbox').fill('node-01');
  await button(panel(page, 'Search'), 'Search').click();
  await expectTexts(panel(page, 'Search').locator('tbody th')).toEqual([
    'node-01',
    'software-node-01',
  ]);
  await expectTexts(page.getByLabel('Node pool').first().locator('option')).toEqual([
    'Global',
    'Production',
    'Staging',
  ]);
  expect(await page.getByRole('alert').count()).toBe(0);
});
