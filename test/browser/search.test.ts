import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { button, expectTexts, panel, startApp } from './app.js';
import { test } from './browser.js';

async function openSearch(page: Page) {
  const { demo, url } = await startApp();
  await page.goto(url);
  const search = panel(page, 'Search');
  const box = search.getByRole('searchbox');
  const find = (text: string) => box.fill(text).then(() => box.press('Enter'));
  return { demo, search, box, find };
}

test('a MAC address in a switch’s spelling finds its server, and says where', async ({ page }) => {
  const { demo, search, find } = await openSearch(page);
  const server = demo.simulator.estate.servers[5];
  const mac: string = server.networkInterfaceList[1].identityList[0].currentIdentity;
  await find(
    mac
      .replace(/(..):(..):?/g, '$1$2.')
      .slice(0, -1)
      .toLowerCase(),
  );
  await expectTexts(search.locator('tbody :is(th, td)')).toEqual([
    server.displayName,
    'Server',
    expect.stringMatching(/Healthy|Warning|Critical|Unknown/),
    expect.stringMatching(`^${mac} (permanent )?address, in its network adapters$`),
  ]);
});

test('each thing is found once, in the order of the API, when Enter is pressed', async ({
  page,
}) => {
  const { demo, search, box, find } = await openSearch(page);
  const searches: string[] = [];
  page.on('request', (request) => {
    const { operationName, variables } = request.postDataJSON() ?? {};
    if (operationName === 'Search') searches.push(variables.text);
  });
  await box.pressSequentially(' blade-0', { delay: 50 });
  await button(search, 'Search').click();
  await expectTexts(search.locator('td:last-child')).toEqual(
    expect.arrayContaining(['blade-01 name']),
  );
  const { hits } = await demo.ask<{ hits: { node: { refId: string }; value: string }[] }>(
    '{ hits: search(text: "blade-0", types: [DEVICE, SERVER, CHASSIS, DEPLOYMENT]) { value node { refId } } }',
  );
  const things = new Map(hits.map(({ node, value }) => [node.refId, value]));
  expect(things.size).toBeGreaterThan(8);
  expect(things.size).toBeLessThan(hits.length);
  await expectTexts(search.locator('td:last-child code')).toEqual([...things.values()]);
  expect(await search.getByText('More match.').count()).toBe(0);
  expect(searches).toEqual(['blade-0']);

  await find('blade');
  await search.getByText('More match.').waitFor();
  expect(new Set(await search.getByRole('rowheader').allTextContents()).size).toBe(20);

  await box.fill('');
  await search.getByRole('table').waitFor({ state: 'detached' });
  await find('no such thing');
  await expectTexts(search.locator('.notice')).toEqual(['Nothing matches.']);
});

test('a search that fails is not shown as one without hits', async ({ page }) => {
  const { demo, search, find } = await openSearch(page);
  demo.simulator.injectFault({ kind: 'status', path: '/Server' });
  await find('Billing 001');
  await expectTexts(search.getByRole('alert')).toEqual([expect.stringContaining('500')]);
  expect(await search.locator('.notice').count()).toBe(0);

  demo.simulator.clearFaults();
  await button(search, 'Try again').click();
  await expectTexts(search.locator('tbody th').first()).toEqual(['Billing 001']);
});
