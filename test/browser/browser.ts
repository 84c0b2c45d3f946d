import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { test as base, expect } from 'vitest';

const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];

function findChromium(): string {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  const found =
    CHROMIUM_PATH ||
    ['chromium', 'chromium-browser']
      .flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)))
      .find((path) => existsSync(path));
  if (!found) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM_PATH.');
  return found;
}

const isOutside = ({ protocol, hostname }: URL) =>
  /^(http|ws)s?:$/.test(protocol) && !['127.0.0.1', 'localhost', '[::1]'].includes(hostname);

/** Gives a test a fresh page, and fails it if the page throws or reaches beyond loopback. */
export const test = base.extend<{ browser: Browser; page: Page }>({
  browser: [
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
    async ({}, use) => {
      const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
      await use(browser);
      await browser.close();
    },
    { scope: 'file' },
  ],
  page: async ({ browser }, use) => {
    const outside: string[] = [];
    const thrown: string[] = [];
    const context = await browser.newContext({
      viewport: { width: 1360, height: 1000 },
      serviceWorkers: 'block',
    });
    await context.route(isOutside, (route) => {
      outside.push(route.request().url());
      return route.abort();
    });
    await context.routeWebSocket(isOutside, (socket) => {
      outside.push(socket.url());
      return socket.close();
    });
    context.on('weberror', (event) => thrown.push(event.error().message));
    await use(await context.newPage());
    await context.close();
    expect(outside, 'requests beyond loopback').toEqual([]);
    expect(thrown, 'uncaught errors').toEqual([]);
  },
});
