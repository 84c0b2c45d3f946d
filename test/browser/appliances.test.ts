import type { Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { button, expectTexts, panel, setHidden } from './app.js';
import { test } from './browser.js';
import { startDemoOfThree } from './demo.js';
import { serveExample } from './example.js';

async function start() {
  const demo = await startDemoOfThree();
  onTestFinished(demo.close);
  const app = await serveExample('preview', demo.url);
  onTestFinished(app.close);
  return { ...demo, url: app.url };
}

const total = (page: Page) => expectTexts(panel(page, 'Devices').getByRole('status'));

test('things with equal ids stay apart, and devices can be filtered by appliance', async ({
  page,
}) => {
  const { url } = await start();
  await page.goto(url);
  await total(page).toEqual(['1–10 of 300']);
  await expectTexts(panel(page, 'Chassis').locator('.appliance')).toEqual(
    Array(3).fill(['east', 'west']).flat(),
  );
  const search = panel(page, 'Search');
  await search.getByRole('searchbox').fill('chassis-01');
  await button(search, 'Search').click();
  await expectTexts(search.locator('.appliance')).toEqual(Array(3).fill(['east', 'west']).flat());

  const devices = panel(page, 'Devices');
  await devices.getByLabel('Appliance').selectOption('north');
  await total(page).toEqual(['1–10 of 60']);
  await expectTexts(devices.locator('.appliance')).toEqual(Array(10).fill('north'));
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('a template is filled in from its own appliance, and deployed there', async ({ page }) => {
  const { url, east, west, north } = await start();
  await page.goto(url);
  await total(page).toEqual(['1–10 of 300']);
  const form = panel(page, 'Deploy');
  await form.getByLabel('Deployment name').waitFor();
  await setHidden(page, true);
  await page.waitForLoadState('networkidle');
  for (const simulator of [east, west, north]) simulator.resetCalls();

  await form.getByLabel('Template').selectOption('ESXi host (west)');
  await form.getByLabel('Deployment name').fill('In the west');
  await form.getByLabel('Host name').fill('esx-90');
  await button(form, 'Deploy').click();
  await expectTexts(form.locator('.progress h3')).toEqual(['In the west']);
  expect(west.estate.deployments.map(({ deploymentName }) => deploymentName)).toContain(
    'In the west',
  );
  expect([east.calls, north.calls]).toEqual([[], []]);
});

test('the app says who is missing, shows the rest, and recovers on request', async ({ page }) => {
  const { url, west } = await start();
  west.injectFault({ kind: 'status' });
  await page.goto(url);
  await total(page).toEqual(['1–10 of 180']);
  await expectTexts(page.getByRole('alert')).toEqual([
    expect.stringContaining('No answer from west.'),
  ]);

  west.clearFaults();
  await button(page.getByRole('alert'), 'Try again').click();
  await total(page).toEqual(['1–10 of 300']);
  await expectTexts(page.getByRole('alert')).toEqual([]);
});
