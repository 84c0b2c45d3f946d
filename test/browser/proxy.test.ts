import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { expectTexts, startApp } from './app.js';
import { test } from './browser.js';
import { startDemo } from './demo.js';
import { serveExample } from './example.js';

test('the development server passes requests on, with the token', async ({ page }) => {
  const token = 'a-token-for-this-test-alone-0123456789';
  const demo = await startDemo({}, { readTokens: token });
  onTestFinished(demo.close);
  const app = await serveExample('dev', demo.url, token);
  onTestFinished(app.close);
  const complaints: string[] = [];
  page.on('console', (message) => {
    if (['warning', 'error'].includes(message.type())) complaints.push(message.text());
  });

  await page.goto(app.url);
  await page.getByLabel('Host name').waitFor();
  await expectTexts(page.getByRole('status')).toEqual(['1–6 of 6', '1–10 of 120']);
  // Only the development versions of React and Apollo Client warn.
  expect(complaints).toEqual([]);
});

test('the proxy vouches for its own page and no other', async () => {
  const { url } = await startApp();
  const statusFrom = async (origin: string) =>
    (await fetch(`${url}/graphql?query={__typename}`, { headers: { origin } })).status;
  expect(await statusFrom(url)).toBe(200);
  expect(await statusFrom('http://localhost:1')).toBe(403);
});

test('the proxy passes on the break of a stream', async () => {
  const gateway = createServer((_request, response) => response.write(':\n\n'));
  await once(gateway.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void gateway.close());
  const { port } = gateway.address() as AddressInfo;
  const app = await serveExample('preview', `http://127.0.0.1:${port}`);
  onTestFinished(app.close);

  const response = await fetch(`${app.url}/graphql`);
  gateway.closeAllConnections();
  await expect(response.text()).rejects.toThrow('terminated');
});
