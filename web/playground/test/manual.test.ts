/** The built manual, served from a sub-path. */
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { CODES } from '../../manual/page';
import { decodeLink } from '../link';
import { launch } from '../tools/browser';
import { SITE, serve } from '../tools/server';
import { assertAccessible } from './accessibility';

const MANUAL = join(SITE, 'manual');
const read = (page: string) => readFileSync(join(MANUAL, page), 'utf8');
const projectsOf = (page: string) =>
  [...read(page).matchAll(/index\.html(#v1=[\w-]+)/g)].map(([, fragment = '']) => decodeLink(fragment));

const site = await serve(0, '/some/course/');
const browser = await launch();
after(async () => {
  await browser.close();
  site.close();
});

test('every link stays within the site and leads somewhere, and nothing loads from another host', () => {
  const pages = readdirSync(MANUAL, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.html'),
  );
  assert.ok(pages.length > 50);
  for (const page of pages)
    for (const [, tag, target = ''] of read(page).matchAll(/<(\w+)\s[^>]*?\b(?:href|src)="([^"]*)"/g)) {
      if (tag === 'a' && /^https?:/.test(target)) continue;
      const url = new URL(target, pathToFileURL(join(MANUAL, page)));
      const file = url.protocol === 'file:' ? fileURLToPath(url) : '';
      assert.ok(file.startsWith(SITE) && existsSync(file), `${page} names ${target}`);
      if (url.hash.startsWith('#v1=')) assert.ok(decodeLink(url.hash));
    }
});

test('each code has a page, and a corrected example keeps the files that it does not give again', () => {
  for (const name of readdirSync(CODES).filter((file) => file.endsWith('.md')))
    assert.match(read(`codes/${basename(name, '.md')}.html`), /id="corrected"/);
  const projects = projectsOf('codes/ambiguous-class.html');
  const [failing, corrected] = [projects[0]?.files, projects.at(-1)?.files];
  assert.deepEqual(Object.keys(failing ?? {}), ['bus.fickle', 'raffle.fickle', 'main.fickle']);
  assert.deepEqual(corrected, { ...failing, 'raffle.fickle': 'class RaffleTicket { }\n' });
});

test('all four dialects are highlighted', () => {
  const pages = { language: 'class', statej: 'state', loaders: 'static', sharing: 'object' };
  for (const [page, word] of Object.entries(pages))
    assert.ok(read(`${page}.html`).includes(`<span class="k">${word}</span>`), page);
});

test('a reader goes from the playground to the manual, searches, and opens a program', async () => {
  const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'] });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  await page.goto(site.url);
  await page.getByRole('link', { name: 'Manual' }).click();
  await page.getByPlaceholder('Search').fill('⇓');
  await assertAccessible(page);
  await page.getByPlaceholder('Search').press('Enter');
  await page.locator('.search-summary', { hasText: /found \d+ pages/ }).waitFor();
  await page.getByPlaceholder('Search').fill('abstract Tram');
  await page.keyboard.press('Enter');
  await page.locator('#search-results').getByRole('link', { name: 'abstract-instantiation' }).first().click();
  await page.getByRole('button', { name: 'Copy' }).first().click();
  await page.getByRole('button', { name: 'Copied' }).waitFor();
  assert.match(await page.evaluate('navigator.clipboard.readText()'), /new Vehicle/);
  await assertAccessible(page);
  await page.getByRole('link', { name: 'Open in playground' }).first().click();
  await page.locator('.has-errors').first().waitFor();
  assert.match(await page.locator('.cm-content').innerText(), /new Vehicle/);
  await page.getByRole('link', { name: 'Manual' }).click();
  await page.getByRole('link', { name: 'Go to the playground' }).click();
  await page.locator('.cm-content').waitFor();
});
