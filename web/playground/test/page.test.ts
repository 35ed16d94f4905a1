/** What the page does without its checker, which is stubbed because it takes seconds to load. The tests share a page. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { strFromU8, unzipSync } from 'fflate';
import { decodeLink, encodeLink } from '../link';
import type { Project, View } from '../project';
import { launch } from '../tools/browser';
import { serve } from '../tools/server';
import { assertAccessible, LAPTOP, settled } from './accessibility';

const site = await serve();
const browser = await launch();
const context = await browser.newContext({ viewport: LAPTOP });
context.setDefaultTimeout(20_000);
await context.addInitScript(
  'Worker = class { constructor() { window.hasWorker = true } postMessage() {} terminate() {} }',
);
const errors: string[] = [];
context.on('weberror', (error) => errors.push(String(error.error())));
const page = await context.newPage();
const questions: string[] = [];
let agrees = true;
page.on('dialog', (dialog) => {
  questions.push(dialog.message());
  return agrees ? dialog.accept() : dialog.dismiss();
});
after(async () => {
  await browser.close();
  site.close();
});

const editor = page.locator('.cm-editor:not([inert]) .cm-content');
const gamma = page.locator('#options').getByLabel('Without γ');
const press = (name: string | RegExp) => page.getByRole('button', { name, exact: true }).click();
const tab = (name: string) => page.getByRole('tab', { name }).click();
const see = (selector: string, text: string | RegExp) =>
  page.locator(selector, { hasText: text }).first().waitFor();
const choose = (label: string | RegExp) =>
  page
    .locator('#projects optgroup option', { hasText: label })
    .first()
    .getAttribute('value')
    .then((value) => page.locator('#projects').selectOption(value));
const linkTo = (files: Project['files'], more: Partial<Project & View> = {}) =>
  encodeLink({ files, open: Object.keys(files)[0] ?? '', ...more });

async function follow(files: Project['files'], more: Partial<Project & View> = {}) {
  await page.goto(site.url + linkTo(files, more));
  await see('#file-tabs', Object.keys(files)[0] ?? '');
}

async function append(text: string) {
  await editor.press('Control+End');
  await page.keyboard.insertText(text);
}

async function sharedFragment(...ticks: string[]) {
  await press('Share');
  for (const tick of ticks) await page.getByLabel(tick).check();
  const link = await page.locator('#link').inputValue();
  await press('Done');
  return new URL(link).hash;
}

test('a short address opens an example with its options, panel and line, and Share gives it back', async () => {
  const fragment = '#example/game?panel=exploration&line=12&no-sync';
  await page.goto(site.url + fragment);
  await see('.cm-activeLineGutter', /^12$/);
  assert.ok(await gamma.isChecked());
  assert.equal(await sharedFragment('Open at the tab', 'Open at line'), fragment);
  await page.goto(`${site.url}#example/none`);
  await see('#notice', 'nothing at example/none');
});

test('one set of options serves both commands, stays with its project, and suits its dialect', async () => {
  await tab('Output');
  assert.ok(await gamma.isChecked());
  await choose(/^dekker$/);
  assert.equal(await page.locator('#notice').innerText(), '');
  assert.ok(!(await gamma.isChecked()));
  await tab('Exploration');
  await see('#options [aria-expanded=false]', 'Options: Starvation');
  await choose(/^idle-server$/);
  assert.ok(await gamma.isHidden());
  await press('Options: May wait Hatch.take');
  await assertAccessible(page);
  await press('No options → deadlock');
  assert.equal(await sharedFragment(), '#example/idle-server?may-wait=');
  await press('Options');
});

test('Back and Forward show the project that was there, with its undo history', async () => {
  await follow({ 'first.fickle': '1;' });
  await append(' // mine');
  await choose(/^game$/);
  await page.goBack();
  await see('.cm-content', '1; // mine');
  await editor.press('Control+z');
  await see('.cm-content', /^1;$/);
  await page.goForward();
  await see('#file-tabs', 'game.fickle');
});

test('deleting a file asks, and each one can be brought back, into its own project only', async () => {
  await follow({ 'a.mcl': '1', 'b.mcl': '2', 'c.mcl': '3' }, { title: 'Three' });
  agrees = false;
  await press('Delete this file');
  agrees = true;
  assert.equal(await page.locator('#file-tabs button').count(), 3);
  await append('0');
  for (const _ of 'ab') await press('Delete this file');
  await choose(/^game$/);
  assert.ok(await page.locator('#restore-file').isHidden());
  await choose(/^Three,/);
  for (const name of ['b.mcl', 'a.mcl']) {
    await press(`Bring back ${name}`);
    await press('OK');
  }
  assert.deepEqual(decodeLink(await sharedFragment())?.files, { 'a.mcl': '10', 'b.mcl': '2', 'c.mcl': '3' });
  await editor.press('Control+z');
  await see('.cm-editor:not([inert]) .cm-content', /^1$/);
});

test('a project can be named, downloaded and imported, and no two get the same name', async () => {
  await press('Project…');
  await page.getByLabel('Name', { exact: true }).fill('Sums');
  const [download] = await Promise.all([page.waitForEvent('download'), press('Download')]);
  const buffer = readFileSync(await download.path());
  assert.equal(strFromU8(unzipSync(buffer)['b.mcl']), '2');
  await assertAccessible(page);
  await page
    .locator('#picker')
    .setInputFiles({ name: download.suggestedFilename(), mimeType: 'application/zip', buffer });
  await page.locator('#projects option', { hasText: /^Sums 2,/ }).waitFor({ state: 'attached' });
  assert.equal(await page.locator('#file-tabs button').count(), 3);
  await press('Project…');
  await press('Discard');
  assert.equal(await page.title(), 'Sums – Fickle playground');
});

test('the dialog that shares is accessible', async () => {
  await press('Share');
  await assertAccessible(page);
  await press('Done');
});

test('work that cannot be kept is not left without a question', async () => {
  await follow({ 'full.mcl': '' });
  await page.evaluate('Storage.prototype.kept = Storage.prototype.setItem; Storage.prototype.setItem = null');
  await append('unsaved');
  await see('#unsaved:visible', 'cannot keep your work');
  agrees = false;
  await choose(/^game$/);
  agrees = true;
  assert.match(questions.at(-1) ?? '', /will be lost/);
  await page.evaluate('void (Storage.prototype.setItem = Storage.prototype.kept)');
  await append('!');
  await see('.cm-content', 'unsaved!');
  assert.ok(await page.locator('#unsaved').isHidden());
});

test('the theme, the panes and the options are as they were after a reload', async () => {
  await follow({ 'kept.fickle': '' }, { panel: 'output' });
  await append('1;');
  await gamma.check();
  await press('Switch between light and dark');
  await page.locator('#splitter').hover();
  await page.mouse.down();
  await page.mouse.move(LAPTOP.width / 4, 300);
  await page.mouse.up();
  await page.keyboard.press('ArrowRight');
  await page.reload();
  await tab('Output');
  assert.ok(await gamma.isChecked());
  assert.equal(await page.evaluate('getComputedStyle(document.body).colorScheme'), 'dark');
  assert.equal((await page.locator('#source').boundingBox())?.width, LAPTOP.width * 0.3);
  await press('Switch between light and dark');
});

test('two embeds in a narrow page fit their code, wait to be touched, and each keep their own answer', async () => {
  const tags: string[] = [];
  for (const lines of [8, 24]) {
    await follow({ [`lines${lines}.fickle`]: 'print(1);\n'.repeat(lines) });
    await press('Share');
    tags.push(await page.locator('#frame').inputValue());
    await press('Done');
  }
  const notes = `${site.url}notes.html`;
  await page.route(notes, (route) =>
    route.fulfill({ contentType: 'text/html', body: `<body style="width: 660px">${tags.join('')}` }),
  );
  await page.goto(notes);
  const [short, long] = [0, 1].map((index) => page.locator('iframe').nth(index).contentFrame());
  const heightIs = (index: number, condition: string) =>
    page.waitForFunction(`parseInt(document.querySelectorAll('iframe')[${index}].style.height) ${condition}`);
  await heightIs(0, '< 300');
  await heightIs(1, '> 600');
  const hiddenCode = () =>
    long.locator('.cm-scroller').evaluate((code) => code.scrollHeight - code.clientHeight);
  assert.equal(await hiddenCode(), 0);
  assert.equal(await long.locator('body').evaluate(() => 'hasWorker' in window), false);
  assert.ok(await long.getByRole('button', { name: 'Explore' }).isHidden());
  await long.getByRole('button', { name: 'Run' }).click();
  await heightIs(1, '> 960');
  assert.equal(await hiddenCode(), 0);
  await short.locator('.cm-content').fill('// my answer');
  await page.reload();
  await short.locator('.cm-content', { hasText: 'my answer' }).waitFor();
  await long.locator('.cm-content', { hasText: 'print(1)' }).waitFor();
  await short.getByRole('button', { name: 'Start over' }).click();
  await short.locator('.cm-content', { hasText: 'print(1)' }).waitFor();
});

test('an embed is accessible, and nothing has thrown', async () => {
  await page.goto(`${site.url}?embed#example/game?panel=exploration`);
  await see('#title', 'game');
  await settled(page);
  await assertAccessible(page);
  assert.deepEqual(errors, []);
});
