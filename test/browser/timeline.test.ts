import { expect, onTestFinished } from 'vitest';
import { listening } from '../support/command.js';
import { clientOf } from '../support/http.js';
import { button, panel, startApp } from './app.js';
import { test } from './browser.js';
import { serveExample } from './example.js';

test("a device's name opens its changes, newest first, and GraphiQL has a tab for them", async ({
  page,
}) => {
  const demo = await listening(['demo', '--history', '--devices', '10']);
  const app = await serveExample('preview', demo.url);
  onTestFinished(app.close);
  const { devices } = await clientOf(demo.url).data(`{
    devices(orderBy: [{ field: NAME }], first: 10) {
      nodes { name changes(last: 20) { nodes { seenAt values { path before after } } } }
    }
  }`);
  const { name, changes } = devices.nodes.find((each) => each.changes.nodes.length > 3);
  await page.goto(app.url);
  await button(panel(page, 'Devices'), name).click();
  const timeline = page.getByRole('region', { name: `Changes of ${name}` });
  const times = () =>
    timeline.locator('time').evaluateAll((all) => all.map((each) => each.getAttribute('datetime')));
  // The estate goes on changing, so the oldest are compared.
  await expect
    .poll(async () => (await times()).reverse().join())
    .toContain(
      changes.nodes
        .slice(1)
        .map(({ seenAt }) => seenAt)
        .join(),
    );
  const health = changes.nodes
    .flatMap(({ values }) => values)
    .findLast(({ path }) => path === 'health');
  expect(await timeline.textContent()).toContain(`health ${health.before} → ${health.after}`);

  await page.goto(demo.url);
  await expect
    .poll(() => page.locator('.graphiql-tab-button').allTextContents())
    .toContain('RecentChanges');
});

test('without history, the timeline says that it is off', async ({ page }) => {
  const { url } = await startApp();
  await page.goto(url);
  const devices = panel(page, 'Devices');
  await devices.getByRole('rowheader').first().getByRole('button').click();
  await expect.poll(() => devices.textContent()).toContain('History is off on this gateway.');
  expect(await devices.getByRole('alert').count()).toBe(0);
});
