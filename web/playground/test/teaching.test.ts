/** What helps a newcomer, in real Chromium with the network off. */
import { after, test } from 'node:test';
import { encodeLink } from '../link';
import { launch } from '../tools/browser';
import { serve } from '../tools/server';

const site = await serve();
const browser = await launch();
const page = await browser.newPage();
page.setDefaultTimeout(60_000);
after(async () => {
  await browser.close();
  site.close();
});

test('a code opens its page, from the list and from the tooltip', async () => {
  const text = 'root class Jar { }\nstate class Full extends Jar { int jam; }\nJar jar;\njar.jam;\n';
  await page.goto(site.url + encodeLink({ files: { 'jar.fickle': text }, open: 'jar.fickle' }));
  await page.locator('article .code').waitFor();
  await page.context().setOffline(true);
  for (const holder of ['article', '.cm-tooltip']) {
    await page.locator('.cm-lintRange-error').hover();
    await page.locator(holder).getByRole('button', { name: 'member-not-in-state' }).click();
    const dialog = page.getByRole('dialog', { name: 'member-not-in-state' });
    await dialog.getByRole('heading', { name: 'Corrected' }).waitFor();
    await dialog.getByRole('button', { name: 'Close' }).click();
    await dialog.waitFor({ state: 'detached' });
  }
});

test('a ⇓ that was typed as a word offers the classes', async () => {
  await page.locator('.cm-content').click();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.type('state class Empty extends Jar { void fill() { this\\down ');
  await page.getByRole('option', { name: 'Full' }).waitFor();
});
