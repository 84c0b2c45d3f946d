import type { Locator, Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { startDemo } from './demo.js';
import { serveExample } from './example.js';

/** The built example in front of a demo, both for this test alone. */
export async function startApp(...options: Parameters<typeof startDemo>) {
  const demo = await startDemo(...options);
  onTestFinished(demo.close);
  const app = await serveExample('preview', demo.url);
  onTestFinished(app.close);
  return { demo, url: app.url };
}

export const panel = (page: Page, name: 'Search' | 'Chassis' | 'Devices' | 'Deploy') =>
  page.getByRole('region', { name, exact: true });

export const button = (parent: Locator, name: string) =>
  parent.getByRole('button', { name, exact: true });

/** Waits for the texts of all that a locator matches. */
export const expectTexts = (locator: Locator) => expect.poll(() => locator.allTextContents());

/** As if the user had gone to another tab, or come back. A hidden page does not poll. */
export const setHidden = (page: Page, hidden: boolean) =>
  page.evaluate(`
    Object.defineProperty(document, 'hidden', { value: ${hidden}, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  `);

export const expectFocus = (locator: Locator) =>
  expect.poll(() => locator.evaluate((element) => element.matches(':focus'))).toBe(true);
