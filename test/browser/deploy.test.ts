import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';
import type { GivenSettings } from '../../src/cli/settings.js';
import { button, expectFocus, expectTexts, panel, setHidden, startApp } from './app.js';
import { test } from './browser.js';
import type { Demo } from './demo.js';

async function openForm(page: Page, template: string, settings: GivenSettings = {}) {
  const { demo, url } = await startApp({}, settings);
  await page.goto(url);
  const form = panel(page, 'Deploy');
  await form.getByLabel('Template').selectOption(template);
  return { demo, form };
}

async function deployHost(form: Locator, name: string) {
  await form.getByLabel('Deployment name').fill(name);
  await form.getByLabel('Host name').fill('esx-90');
  await button(form, 'Deploy').click();
}

const group = (form: Locator, name: string) => form.getByRole('group', { name, exact: true });
const statusOf = (form: Locator) => form.locator('.progress header .status');
const writes = ({ simulator }: Demo) =>
  simulator.calls.filter(({ method, path }) => method === 'POST' && path.endsWith('/Deployment'));

/** The error that a screen reader would read with a control. */
const errorOf = (control: Locator) =>
  control.evaluate(
    (element) =>
      element.ownerDocument.getElementById(element.getAttribute('aria-describedby') ?? '')
        ?.textContent,
  );

test('fields come and go with the values that they depend on', async ({ page }) => {
  const { form } = await openForm(page, 'Windows file server');
  const volume = group(form, 'Volume');
  const always = ['Volume name', 'Authentication'];
  await expectTexts(volume.locator('label')).toEqual(always);

  await volume.getByLabel('Authentication').selectOption('chap');
  await expectTexts(volume.locator('label')).toEqual([...always, 'CHAP user', 'CHAP secret']);
  const secret = volume.getByPlaceholder('Set in the template');
  expect(await secret.getAttribute('type')).toBe('password');
  expect(await volume.getByText('Required').count()).toBe(2);

  await volume.getByLabel('CHAP user').fill('storage');
  await expect.poll(() => volume.getByText('Required').count()).toBe(1);

  await volume.getByLabel('Authentication').selectOption('iqnip');
  await expectTexts(volume.locator('label')).toEqual(always);
});

test('a refused deploy shows each error beside its field, and writes nothing', async ({ page }) => {
  const { demo, form } = await openForm(page, 'vSphere cluster');
  // Both servers have a parameter of this id, so only the whole address tells them apart.
  const first = group(form, 'Server').getByLabel('Host name');
  const second = group(form, 'Server 2').getByLabel('Host name');
  await first.fill('esx-90');
  await form.getByLabel('Deployment name').fill('Refused');
  await button(form, 'Deploy').click();

  await expect.poll(() => errorOf(second)).toBe('This needs a value.');
  expect(await errorOf(first)).toBeUndefined();
  expect(await form.getByRole('alert').count()).toBe(5);
  expect(writes(demo)).toEqual([]);

  await second.fill('esx-91');
  await expect.poll(() => errorOf(second)).toBeUndefined();
  expect(await form.getByRole('alert').count()).toBe(4);
});

test('a blank name and a taken one are refused beside their field', async ({ page }) => {
  const { demo, form } = await openForm(page, 'ESXi host');
  await deployHost(form, '');
  await expect.poll(() => errorOf(form.getByLabel('Deployment name'))).toBe('This needs a value.');

  await deployHost(form, 'Billing 001');
  await expectTexts(form.getByRole('alert')).toEqual([expect.stringMatching(/already/)]);
  expect(await errorOf(form.getByLabel('Deployment name'))).toMatch(/already/);
  expect(writes(demo)).toHaveLength(1);
  expect(await form.getByLabel('Host name').inputValue()).toBe('esx-90');
});

test('a deploy is followed live to COMPLETE, in the device list too', async ({ page }) => {
  const { demo, form } = await openForm(page, 'ESXi host');
  await form.getByLabel('Address source').selectOption('manual');
  await form.getByLabel('Address', { exact: true }).fill('192.0.2.77');
  await form.getByLabel('Address source').selectOption('automatic');
  await form.getByLabel('Address', { exact: true }).waitFor({ state: 'detached' });
  await deployHost(form, 'Web 90');
  await expectTexts(statusOf(form)).toEqual(['Pending']);
  expect(writes(demo).map(({ body }) => body)).toEqual([expect.stringContaining('esx-90')]);
  expect(writes(demo)[0]?.body).not.toContain('192.0.2.77');

  demo.simulator.advanceJobs(2);
  const member = form.getByRole('listitem');
  await expectTexts(member.locator('.status')).toEqual(['In progress']);
  const devices = panel(page, 'Devices');
  await devices.getByRole('searchbox').fill(await member.locator('small').innerText());
  await expectTexts(devices.locator('td:last-child')).toEqual(['Web 90 In progress']);

  await setHidden(page, true);
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  demo.simulator.advanceJobs(2);
  await expectTexts(statusOf(form)).toEqual(['Complete']);
  await expectTexts(devices.locator('td:last-child')).toEqual(['Web 90 Complete']);
  expect(await form.getByRole('log').innerText()).toContain('The deployment is complete.');
  expect(requests).toEqual([]);
  expect(
    await demo.ask('{ deployments(filter: { name: { eq: "Web 90" } }) { nodes { status } } }'),
  ).toEqual({ deployments: { nodes: [{ status: 'COMPLETE' }] } });

  await button(form, 'Deploy another').click();
  expect(await form.getByLabel('Deployment name').inputValue()).toBe('');
});

test('a deploy that ASM fails shows the error and keeps the form', async ({ page }) => {
  const { demo, form } = await openForm(page, 'ESXi host');
  demo.simulator.injectFault({ kind: 'status', method: 'POST', path: '/Deployment' });
  await deployHost(form, 'Web 90');
  await expectTexts(form.getByRole('alert')).toEqual([expect.stringContaining('500')]);
  expect(writes(demo)).toHaveLength(1);
  expect(await form.getByLabel('Deployment name').inputValue()).toBe('Web 90');
});

test('pressing Deploy again after a lost answer deploys once', async ({ page }) => {
  const { demo, form } = await openForm(page, 'ESXi host');
  demo.simulator.behaviour.allowDuplicateNames = true;
  await page.route('**/graphql', async (route) => {
    if (route.request().postDataJSON().operationName !== 'Deploy') return route.continue();
    await route.fetch();
    await route.abort();
  });
  await deployHost(form, 'Web 90');
  await expectTexts(form.getByRole('alert')).toEqual([
    expect.stringContaining('cannot be reached'),
  ]);
  expect(writes(demo)).toHaveLength(1);

  await page.unroute('**/graphql');
  await button(form, 'Deploy').click();
  await expectTexts(statusOf(form)).toEqual(['Pending']);
  expect(writes(demo)).toHaveLength(1);
});

test('a refused deploy is tried anew once its cause has gone', async ({ page }) => {
  const { demo, form } = await openForm(page, 'ESXi host');
  await deployHost(form, 'Billing 001');
  await expectTexts(form.getByRole('alert')).toEqual([expect.stringMatching(/already/)]);
  demo.simulator.behaviour.allowDuplicateNames = true;
  await button(form, 'Deploy').click();
  await expectTexts(statusOf(form)).toEqual(['Pending']);
});

test('progress that cannot be reached says so, and can be taken up again', async ({ page }) => {
  const { demo, form } = await openForm(page, 'ESXi host');
  await page.route('**/graphql', (route) =>
    route.request().headers().accept === 'text/event-stream' ? route.abort() : route.continue(),
  );
  await deployHost(form, 'Web 90');
  await expectTexts(form.getByRole('status')).toEqual(['Loading progress…']);
  await form.getByRole('alert').waitFor();

  await page.unroute('**/graphql');
  demo.simulator.advanceJobs(4);
  await button(form, 'Try again').click();
  await expectTexts(statusOf(form)).toEqual(['Complete']);
});

test('progress says so when the gateway shuts down', async ({ page }) => {
  const { demo, form } = await openForm(page, 'ESXi host');
  await deployHost(form, 'Web 90');
  await expectTexts(statusOf(form)).toEqual(['Pending']);
  await demo.close();
  await expectTexts(form.getByRole('alert')).toEqual([expect.stringContaining('shutting down')]);
});

for (const status of [500, 503])
  test(`after ASM has answered ${status}, pressing Deploy again deploys`, async ({ page }) => {
    const { demo, form } = await openForm(page, 'ESXi host');
    demo.simulator.injectFault({ kind: 'status', status, method: 'POST', path: '/Deployment' });
    await deployHost(form, 'Web 90');
    await expectTexts(form.getByRole('alert')).toEqual([expect.stringContaining(`${status}`)]);
    await expectFocus(button(form, 'Deploy'));
    demo.simulator.clearFaults();
    await button(form, 'Deploy').click();
    await expectTexts(statusOf(form)).toEqual(['Pending']);
  });

test('a deploy of unknown outcome is sent again only when the user has checked', async ({
  page,
}) => {
  const { demo, form } = await openForm(page, 'ESXi host');
  demo.simulator.injectFault({ kind: 'status', status: 504, method: 'POST', path: '/Deployment' });
  await deployHost(form, 'Web 90');
  await expectTexts(form.getByRole('alert')).toEqual([expect.stringContaining('may or may not')]);
  demo.simulator.clearFaults();
  await Promise.all([
    page.waitForResponse((each) => each.headers()['idempotent-replayed'] === 'true'),
    button(form, 'Deploy').click(),
  ]);
  expect(writes(demo)).toHaveLength(1);

  await form.getByRole('button', { name: 'I have checked' }).click();
  await expectTexts(statusOf(form)).toEqual(['Pending']);
  expect(writes(demo)).toHaveLength(2);
});

test('an error goes with its field, and the name outlasts a change of template', async ({
  page,
}) => {
  const { form } = await openForm(page, 'Windows file server');
  await form.getByLabel('Deployment name').fill('Files');
  await form.getByLabel('Authentication').selectOption('chap');
  await form.getByLabel('CHAP user').waitFor();
  await button(form, 'Deploy').click();
  await expect.poll(() => errorOf(form.getByLabel('CHAP user'))).toBe('This needs a value.');
  const errors = await form.getByRole('alert').count();

  await form.getByLabel('Authentication').selectOption('iqnip');
  await form.getByLabel('CHAP user').waitFor({ state: 'detached' });
  expect(await form.getByRole('alert').count()).toBe(errors - 1);

  await form.getByLabel('Template', { exact: true }).selectOption('ESXi host');
  await expectTexts(form.getByRole('alert')).toEqual([]);
  expect(await form.getByLabel('Deployment name').inputValue()).toBe('Files');
});

test('a running deployment keeps the focus, and survives a reload', async ({ page }) => {
  const { demo, form } = await openForm(page, 'ESXi host');
  await deployHost(form, 'Web 90');
  await expectTexts(statusOf(form)).toEqual(['Pending']);
  await expectFocus(form);
  await page.reload();
  await expectTexts(statusOf(form)).toEqual(['Pending']);
  demo.simulator.advanceJobs(4);
  await expectTexts(statusOf(form)).toEqual(['Complete']);

  await button(form, 'Deploy another').click();
  await expectFocus(form);
  expect(new URL(page.url()).search).toBe('');
});

/** Leaves a run for "Deploy another", and gives the cell that shows it in the device list. */
async function leaveRunning(page: Page, demo: Demo, form: Locator) {
  await deployHost(form, 'Web 90');
  await expectTexts(statusOf(form)).toEqual(['Pending']);
  demo.simulator.advanceJobs(2);
  const devices = panel(page, 'Devices');
  const server = form.getByRole('listitem').locator('small', { hasText: /./ });
  await devices.getByRole('searchbox').fill(await server.innerText());
  const cell = devices.locator('td:last-child');
  await expectTexts(cell).toEqual(['Web 90 In progress']);
  await button(form, 'Deploy another').click();
  return cell;
}

test('the device list follows the change feed, and catches up on return', async ({ page }) => {
  const { demo, form } = await openForm(page, 'ESXi host', { mirrorIntervalMs: '1000' });
  const cell = await leaveRunning(page, demo, form);
  demo.simulator.advanceJobs(2);
  // Sooner than a poll would come.
  await expect.poll(() => cell.allTextContents(), { timeout: 8000 }).toEqual(['Web 90 Complete']);

  await setHidden(page, true);
  const { deployments } = demo.simulator.estate;
  deployments.find(({ deploymentName }) => deploymentName === 'Web 90').deploymentName = 'Web 91';
  await expect
    .poll(() => demo.ask('{ deployments(filter: { name: { eq: "Web 91" } }) { totalCount } }'))
    .toEqual({ deployments: { totalCount: 1 } });
  expect(await cell.allTextContents()).toEqual(['Web 90 Complete']);
  await setHidden(page, false);
  await expectTexts(cell).toEqual(['Web 91 Complete']);
});

test('without the mirror, the device list polls', async ({ page }) => {
  await page.clock.install();
  const { demo, form } = await openForm(page, 'ESXi host');
  const cell = await leaveRunning(page, demo, form);
  demo.simulator.advanceJobs(2);
  await page.clock.fastForward(15_000);
  await expectTexts(cell).toEqual(['Web 90 Complete']);
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('at 375 px the first error comes into view, and a long name fits', async ({ page }) => {
  await page.setViewportSize({ width: 375, height: 500 });
  const { form } = await openForm(page, 'vSphere cluster');
  const width = () => page.evaluate('document.documentElement.scrollWidth');
  await button(form, 'Deploy').click();
  const name = form.getByLabel('Deployment name');
  await expectFocus(name);
  const error = await form.getByRole('alert').first().boundingBox();
  expect(error?.y).toBeGreaterThan(60);
  expect(error?.y).toBeLessThan(480);
  expect(await width()).toBe(375);

  await form.getByLabel('Template', { exact: true }).selectOption('ESXi host');
  await form.getByRole('alert').first().waitFor({ state: 'detached' });
  await deployHost(form, 'W'.repeat(60));
  await expectTexts(statusOf(form)).toEqual(['Pending']);
  expect(await width()).toBe(375);
});
