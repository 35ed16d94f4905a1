/** The tour without its checker, which is stubbed. The tests share a page. tests/test_tour.py tries the lessons' programs. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { launch } from '../tools/browser';
import { ROOT, serve } from '../tools/server';
import { readTour } from '../tour/lesson';
import { assertAccessible, LAPTOP } from './accessibility';

const manual = readFileSync(`${ROOT}docs/tour.md`, 'utf8');
const [index = '', ripening = ''] = [...manual.matchAll(/^```text\n(.*?)^```/gms)].map((block) => block[1]);

const site = await serve(0, '/some/course/');
const browser = await launch();
const page = await browser.newPage({ viewport: LAPTOP });
page.setDefaultTimeout(20_000);
await page.addInitScript('Worker = class { postMessage() {} terminate() {} }');
const errors: string[] = [];
page.on('pageerror', (error) => errors.push(String(error)));
page.on('dialog', (dialog) => dialog.accept());
after(async () => {
  await browser.close();
  site.close();
});

const editor = page.locator('.cm-editor:not([inert]) .cm-content');
const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
const see = (selector: string, text: string | RegExp) =>
  page.locator(`${selector}:visible`, { hasText: text }).first().waitFor();

test('a first visit opens the tour, and a later one goes on from the same lesson with its edits', async () => {
  await page.goto(site.url);
  await see('#lesson', 'An object that changes class');
  await editor.fill('// mine');
  await press('Next');
  await see('.cm-content', 'PiggyBank');
  await page.goto(site.url);
  await see('#lesson', 'Mostly Java');
  await page.locator('#projects').selectOption({ index: 1 });
  await see('#lesson', 'An object that changes class');
  await see('.cm-content', '// mine');
  await press('Start over');
  await see('.cm-content', 'Caterpillar');
  assert.equal(new URL(page.url()).hash, '#tour/hello');
});

test('the contents lead to an exercise, whose solution can be applied and undone', async () => {
  await press('Contents');
  await assertAccessible(page);
  await page.getByRole('link', { name: 'Mend this client' }).click();
  await page.locator('summary', { hasText: 'Solution' }).click();
  await press('Make this change');
  await see('.cm-content', 'washer.spin()');
  await assertAccessible(page);
  await editor.press('Control+z');
  await see('.cm-content', /wash\(\);\s*washer\.open/);
});

test("the manual's tour can be hosted as plain files, and its text stays text", async () => {
  const markup = `<script>document.title = 'ran'</script>

<p style="color: red" onclick="document.title = 'ran'" id="run">Plain <a href="javascript:void 0">words</a></p>

<iframe src="index.md"></iframe>`;
  await page.route('**/tours/week1/index.md', (route) => route.fulfill({ body: index }));
  await page.route('**/tours/week1/ripening.md', (route) =>
    route.fulfill({ body: `${ripening}\n${markup}` }),
  );
  await page.goto(`${site.url}#tours/week1`);
  await see('#lesson', 'A plum should be');
  await page.reload();
  await see('.cm-content', 'class Green');
  assert.equal(new URL(page.url()).hash, '#tours/week1/ripening');
  const text = await page.locator('#lesson-text').innerHTML();
  assert.match(text, /<p>Plain <a>words<\/a><\/p>/);
  assert.doesNotMatch(text, /<script|<iframe/);
  await page.goto(`${site.url}#tours/week2`);
  await see('#notice', 'no tours/week2/index.md');
  assert.deepEqual(errors, []);
});

test('a lesson that cannot be read is named, with the reason', () => {
  const read = (lesson: string) =>
    readTour('tours/a', 'tours/a/', { 'index.md': index, 'ripening.md': lesson });
  assert.match(
    read(ripening.replaceAll('\n', '\r\n')).lessons[0]?.solved?.['plum.fickle'] ?? '',
    /this⇓Ripe/,
  );
  assert.throws(() => read('Words.'), /ripening\.md cannot be read\. It has no title/);
  assert.throws(() => read('# Title'), /no block of code/);
  assert.throws(() => read(ripening.replace('plum.fickle', 'plum.java')), /A file name ends in/);
  assert.throws(() => read(ripening.replace('-  void bask', '-  void rest')), /fits 0 places/);
});
