import { expect } from 'vitest';
import { button, expectTexts, panel, startApp } from './app.js';
import { test } from './browser.js';

const LOOKS = {
  GREEN: { label: 'Healthy', sign: '✓', colour: 'rgb(191, 232, 207)' },
  YELLOW: { label: 'Warning', sign: '!', colour: 'rgb(255, 201, 64)' },
  RED: { label: 'Critical', sign: '✕', colour: 'rgb(198, 47, 47)' },
  UNKNOWN: { label: 'Unknown', sign: '?', colour: 'rgb(217, 222, 229)' },
  OTHER: { label: 'Other', sign: '~', colour: 'rgb(221, 210, 245)' },
};

interface Answer {
  chassisList: {
    nodes: {
      name: string;
      slots: { name: string; serviceTag: string; model: string; health: keyof typeof LOOKS }[];
    }[];
  };
}

const CHASSIS = `{
  chassisList(orderBy: [{ field: NAME }]) { nodes { name slots { name serviceTag model health } } }
}`;

test('each blade has the colour, sign and label of its health in the API', async ({ page }) => {
  const { demo, url } = await startApp();
  const { nodes } = (await demo.ask<Answer>(CHASSIS)).chassisList;
  const healths = new Set(nodes.flatMap(({ slots }) => slots.map(({ health }) => health)));
  expect([...healths].sort()).toEqual(['GREEN', 'RED', 'UNKNOWN', 'YELLOW']);

  await page.goto(url);
  await expectTexts(panel(page, 'Chassis').locator('h3')).toEqual(nodes.map(({ name }) => name));
  for (const { name, slots } of nodes) {
    const blades = await page
      .getByRole('article', { name })
      .getByRole('listitem')
      .evaluateAll((items) =>
        items.map((item) => ({
          label: item.ariaLabel,
          sign: item.querySelector('b')?.textContent,
          colour: item.ownerDocument.defaultView?.getComputedStyle(item).backgroundColor,
        })),
      );
    expect(blades).toEqual(
      slots.map(({ name, serviceTag, model, health }) => ({
        ...LOOKS[health],
        label: `${name}, ${serviceTag}, ${model}, ${LOOKS[health].label}`,
      })),
    );
  }

  const legend = await page
    .getByRole('list', { name: 'Legend' })
    .locator('b')
    .evaluateAll((signs) =>
      signs.map((sign) => ({
        label: sign.nextSibling?.textContent,
        sign: sign.textContent,
        colour: sign.ownerDocument.defaultView?.getComputedStyle(sign).backgroundColor,
      })),
    );
  expect(legend).toEqual(Object.values(LOOKS));
});

test('chassis beyond the first six are on the next page', async ({ page }) => {
  const { url } = await startApp({ size: { chassis: 8 } });
  await page.goto(url);
  const chassis = panel(page, 'Chassis');
  await button(chassis, 'Next').click();
  await expectTexts(chassis.locator('h3')).toEqual(['chassis-07', 'chassis-08']);
  await expectTexts(chassis.getByRole('status')).toEqual(['7–8 of 8']);
});
