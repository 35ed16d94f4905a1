/** Takes docs/images/playground.png from the built site. */
import { launch } from './browser';
import { ROOT, serve } from './server';

const site = await serve();
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(120_000);
  await page.goto(`${site.url}#example/game`);
  await page.locator('.hint').first().waitFor();
  await page.getByRole('tab', { name: 'Exploration' }).click();
  await page.getByRole('checkbox', { name: 'Without γ' }).check();
  await page.getByRole('button', { name: 'Explore', exact: true }).click();
  await page.getByRole('treeitem', { name: /becomes/ }).click();
  await page.locator('#this', { hasText: 'Flying' }).waitFor();
  await page.screenshot({ path: `${ROOT}docs/images/playground.png` });
} finally {
  await browser.close();
  site.close();
}
