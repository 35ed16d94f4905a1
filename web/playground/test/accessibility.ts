/** Holds a screen to all of axe-core's default rules: light and dark on a laptop, and on a phone. */
import assert from 'node:assert/strict';
import axe from 'axe-core';
import type { Page } from 'playwright-core';

export const LAPTOP = { width: 1280, height: 760 };
export const PHONE = { width: 390, height: 760 };

/** A theme changes only colours, so the dark one is held to the rules about those. */
const LOOKS = [
  { name: 'phone', size: PHONE, colorScheme: 'light', options: {} },
  {
    name: 'dark',
    size: LAPTOP,
    colorScheme: 'dark',
    options: { runOnly: ['color-contrast', 'link-in-text-block'] },
  },
  { name: 'light', size: LAPTOP, colorScheme: 'light', options: {} },
] as const;

/** Waits until the page has been laid out, and has answered that. */
export const settled = (page: Page) =>
  page.evaluate(async () => {
    for (let frames = 0; frames < 3; frames++) await new Promise(requestAnimationFrame);
    const transitions = document.getAnimations().filter((one) => one instanceof CSSTransition);
    for (const transition of transitions) transition.finish();
  });

/** Leaves the page light, and at a laptop's size. */
export async function assertAccessible(page: Page): Promise<void> {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
  const faults: string[] = [];
  for (const { name, size, colorScheme, options } of LOOKS) {
    await page.setViewportSize(size);
    await page.emulateMedia({ colorScheme });
    await settled(page);
    const violations: axe.Result[] = await page.evaluate(
      `axe.run(${JSON.stringify({ ...options, resultTypes: ['violations'] })}).then((found) => found.violations)`,
    );
    for (const { id, nodes } of violations)
      faults.push(
        `${name}: ${id} at ${nodes.map(({ target }) => target).join(' | ')}: ${nodes[0]?.failureSummary}`,
      );
  }
  assert.deepEqual(faults, []);
}
