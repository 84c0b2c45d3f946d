import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { test } from './browser.js';
import { startDemo } from './demo.js';

const QUERIES = new URL('../../schema/operations/queries/', import.meta.url);

const names = readdirSync(QUERIES)
  .sort()
  .map((file) => /^query (\w+)/m.exec(readFileSync(new URL(file, QUERIES), 'utf8'))?.[1]);

test('GraphiQL opens offline on the examples, and each gives data', async ({ page }) => {
  const demo = await startDemo();
  onTestFinished(demo.close);
  await page.goto(demo.url);
  expect(await page.title()).toContain('simulated data');
  const tabs = page.locator('.graphiql-tab-button');
  expect(names).not.toEqual([]);
  await expect.poll(() => tabs.allTextContents()).toEqual(names);

  // The offset that GraphiQL can leave on a tab must not move it as it is pressed.
  await page.locator('.graphiql-query-editor .view-line').first().waitFor();
  await tabs.nth(1).evaluate((tab) => {
    tab.parentElement.style.transform = 'translateX(400px)';
  });

  for (const [index, name] of names.entries()) {
    await tabs.nth(index).click({ delay: 50 });
    await expect
      .poll(() => page.locator('.graphiql-query-editor').innerText())
      .toMatch(new RegExp(`query\\s${name}`));
    // For a moment it would still run the last tab's operation. The address changes when that ends.
    if (index > 0) await expect.poll(() => page.url()).toContain(`query+${name}`);
    const [response] = await Promise.all([
      page.waitForResponse((each) => each.request().postData()?.includes(`query ${name}`) ?? false),
      page.locator('.graphiql-execute-button').click(),
    ]);
    const { data, errors } = (await response.json()) as { data: object; errors?: unknown };
    expect(errors, name).toBeUndefined();
    const [field, value] = Object.entries(data)[0] ?? [];
    expect(value, name).toBeTruthy();
    expect(value, name).not.toMatchObject({ nodes: [] });
    await expect
      .poll(() => page.locator('.result-window').innerText())
      .toMatch(new RegExp(`"data":\\s\\{\\s+"${field}"`));
  }
});
