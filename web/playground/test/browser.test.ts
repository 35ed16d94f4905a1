/** One visit in real Chromium. The tests share a page and run in order, since each load takes seconds. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { deflateRawSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { decodeLink, encodeLink } from '../link';
import { launch } from '../tools/browser';
import { serve } from '../tools/server';
import { assertAccessible, LAPTOP } from './accessibility';

const site = await serve(0, '/some/course/');
const browser = await launch();
const context = await browser.newContext({ viewport: LAPTOP });
context.setDefaultTimeout(60_000);
const requests: string[] = [];
const errors: string[] = [];
context.on('request', (request) => requests.push(request.url()));
context.on('weberror', (error) => errors.push(String(error.error())));
const page = await context.newPage();
page.on('dialog', (dialog) => dialog.accept());
await page.goto(`${site.url}#example/game`);
after(async () => {
  await browser.close();
  site.close();
});

const editor = page.locator('.cm-editor:not([inert]) .cm-content');
const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
const tab = (name: string) => page.getByRole('tab', { name }).click();
const see = (selector: string, text: string | RegExp) =>
  page.locator(selector, { hasText: text }).first().waitFor();
const hover = (word: string) => editor.getByText(word, { exact: true }).first().hover();
const withoutGamma = page.locator('#options').getByLabel('Without γ');
const choose = (label: string) => page.locator('#projects').selectOption({ label });

async function follow(files: Record<string, string>) {
  const open = Object.keys(files)[0] ?? '';
  await page.goto(site.url + encodeLink({ files, open }));
  await see('#file-tabs', open);
}

async function shared() {
  await press('Share');
  const link = await page.locator('#link').inputValue();
  await press('Done');
  return decodeLink(new URL(link).hash)?.files ?? {};
}

const BELL = `state class Bell { state STILL { } state RUNG { void hear() { } } }
class Ear { Bell bell;
void run() { while (true) {
  print("😀"); bell.hear();
  assert 1 > 2;
} } }
Ear ear = new Ear; ear.bell = new Bell; spawn(ear);
`;

const DOOR = `root class Door { }
state class Open extends Door { void shut() {Door} { this⇓Shut; } }
state class Shut extends Door { int knocks; }
`;

test('what is typed while the server loads is checked', async () => {
  await editor.click();
  await page.keyboard.press('Control+End');
  await page.keyboard.type('nonsense;');
  await see('#status', '1 problem');
  await see('article.error', 'nonsense');
  for (const _ of 'nonsense;') await page.keyboard.press('Backspace');
  await see('#status', 'No problems');
});

test('an error shows its cause, and a quick fix mends one', async () => {
  await follow({ 'a.fickle': DOOR.replace('this⇓Shut;', 'this⇓Shut; this.shut();') });
  await see('article.error li', 'a.fickle:2');
  await follow({ 'b.fickle': DOOR.replace('{Door}', '{}') });
  await see('article.error', 'b.fickle:2');
  await press('Fix…');
  await page.locator('form.fixes button').first().click();
  await see('#status', 'No problems');
  assert.equal((await shared())['b.fickle'], DOOR);
});

test('hovers, hints, completion and formatting come from the server', async () => {
  await follow({ 'c.fickle': `${DOOR}Shut   door := new Shut;\n` });
  await see('.hint', 'this: Shut');
  await hover('shut');
  await see('.cm-lsp-hover-tooltip', /⟨.*Door.*⟩/);
  await editor.click();
  await page.keyboard.press('Control+End');
  await page.keyboard.type('print(new Shut().kn');
  await see('.cm-tooltip-autocomplete', 'knocks');
  await page.keyboard.type('ocks);');
  await press('Format');
  await see('.cm-line', /^Shut door/);
});

test('abbreviations become symbols in a .fickle file, except in a string', async () => {
  await choose('New .fickle file');
  await editor.click();
  await page.keyboard.type('this\\down A \\<x\\> \\<y');
  await page.keyboard.press('End');
  await page.keyboard.type(' "\\down " ');
  await press('⇓');
  assert.equal((await shared())['main.fickle'], 'this⇓A ⟨x⟩ ⟨y⟩ "\\down " ⇓');
  await choose('New .statej file');
  await editor.click();
  await page.keyboard.type('\\down \\<');
  assert.equal((await shared())['main.statej'], '\\down \\<');
  assert.equal(await page.locator('#keys .symbol:visible').count(), 0);
});

test('definition and rename cross the files of a loader project', async () => {
  await choose('plug-in');
  await see('#status', 'No problems');
  await editor.getByText('approve').click();
  await page.keyboard.press('F12');
  await see('#file-tabs [aria-selected=true]', 'host/documents.fickle');
  await page.keyboard.press('F2');
  await page.locator('.cm-lsp-rename-panel input').fill('accept');
  await page.keyboard.press('Enter');
  await see('.cm-editor:not([inert])', 'accept');
  const texts = Object.values(await shared());
  assert.equal(texts.filter((text) => text.includes('accept(')).length, 3);
  assert.ok(!texts.some((text) => text.includes('approve(')));
  await press('Run');
  await see('.output', 'Published');
});

test('a file can be added, renamed, deleted and brought back', async () => {
  const name = async (text: string) => {
    await page.locator('#file-name').fill(text);
    await press('OK');
  };
  await follow({ 'main.fickle': 'print(new Extra);\n' });
  await see('#status', '1 problem');
  await press('Add a file');
  await name('one.fickle');
  await editor.fill('class Extra { }');
  await see('#status', 'No problems');
  await press('Rename this file');
  await name('two.fickle');
  await press('Delete this file');
  await see('#status', '1 problem');
  await press('Bring back two.fickle');
  await press('OK');
  await see('#status', 'No problems');
  assert.deepEqual(await shared(), { 'main.fickle': 'print(new Extra);\n', 'two.fickle': 'class Extra { }' });
});

test("the tutorial's program can be taken from its first version to the race", async () => {
  const tutorial = readFileSync(new URL('../../../docs/tutorial.md', import.meta.url), 'utf8');
  const [first = '', ...changes] = [...tutorial.matchAll(/^```(?:fickle|diff)\n(.*?)^```/gms)].map(
    (one) => one[1],
  );
  let text = first;
  const change = async () => {
    const lines = (changes.shift() ?? '').split('\n');
    const marked = (sign: string) =>
      lines.flatMap((line) => (line[0] === sign ? line.slice(1) : [])).join('\n');
    text = text.replace(marked('-'), marked('+'));
    await editor.fill(text);
  };
  await choose('New .fickle file');
  await editor.fill(text);
  await see('.hint', 'this: Lent');
  await press('Run');
  await see('.output', 'lent to a student');
  await change();
  await tab('Problems');
  await see('article.error', 'member-not-in-state');
  await see('.hint', 'this:');
  await assertAccessible(page);
  await page.locator('article .code').first().click();
  await see('dialog.explanation', 'Corrected');
  await assertAccessible(page);
  await press('Close');
  await change();
  await see('#status', 'No problems');
  await change();
  await press('Explore');
  await see('.verdict', 'ok');
  await withoutGamma.check();
  await press('Explore');
  await see('.verdict', 'stuck');
  await page.getByText('book (Lent#1) becomes Shelved', { exact: true }).click();
  await assertAccessible(page);
});

test('a race appears only without γ, and there are diagrams and Java', async () => {
  await choose('game');
  await press('Explore');
  await see('.verdict', 'ok');
  await tab('Output');
  await withoutGamma.check();
  await tab('Exploration');
  await see('.outdated:visible', 'options have changed');
  await press('Start');
  await page.locator('.verdict:not(.ok)').waitFor();
  await tab('Info');
  await tab('Diagram');
  await see('.fickle-diagram svg', 'Gargoyle');
  await assertAccessible(page);
  await tab('Reduction');
  await see('.stepper', 'step 0 of');
  await page.locator('.stepper').getByLabel('Without γ').uncheck();
  await tab('Exploration');
  assert.ok(!(await withoutGamma.isChecked()));
  await tab('Translation');
  await press('To Java');
  await see('.listing', 'class FickleMain');
  const [download] = await Promise.all([page.waitForEvent('download'), press('Download the Java')]);
  assert.ok('FickleMain.java' in unzipSync(readFileSync(await download.path())));
  await assertAccessible(page);
});

test("an exercise is checked against the lesson's goal, whatever the student makes of that", async () => {
  await choose('A field that is gone');
  await tab('main.fickle');
  await editor.fill('// no marks');
  await see('#start-over:visible', 'Start over');
  await press('Check');
  await see('.checked', /Not yet.*parcel.*do not count/);
  await page.locator('summary', { hasText: 'Solution' }).click();
  await press('Make this change');
  await press('Check');
  await see('#lesson-place', 'solved');
  await see('#panels .note', 'No problems.');
  await assertAccessible(page);
});

test('a failure marks its lines until an edit outdates it', async () => {
  await follow({ 'race.fickle': 'int[] a := new int[1];\nspawn(a[0] := 1);\nassert a[0] == 0;\n' });
  await press('Explore');
  await see('.cm-line[data-mark]', 'assert');
  await page
    .getByRole('treeitem', { name: /^thread 2/ })
    .first()
    .click();
  await see('.marked-step', 'spawn');
  await page.keyboard.press('Enter');
  await page.keyboard.type(' ');
  await see('.outdated:visible', 'has changed');
  await page.locator('.cm-line[data-mark]').first().waitFor({ state: 'detached' });
});

test('a file of classes asks for the program, whose trace an unrelated edit leaves alone', async () => {
  await follow({
    'spare.fickle': 'class Spare { }\n',
    'fails.fickle': 'assert false;\n',
    'quiet.fickle': '1;\n',
  });
  await press('Explore');
  await page.getByRole('tabpanel').getByRole('button', { name: 'fails.fickle' }).click();
  await see('.verdict', 'assertion');
  await tab('spare.fickle');
  await editor.fill('class Spare { int n; }');
  await see('.cm-editor:not([inert])', 'int n');
  assert.equal(await page.locator('.outdated:visible').count(), 0);
  await tab('fails.fickle');
  await see('#file-tabs [aria-selected=true]', 'fails.fickle');
  await editor.click();
  await page.keyboard.type(' ');
  await see('.outdated:visible', 'has changed');
});

test('Enter after a whole word starts a new line', async () => {
  await follow({ 'word.fickle': 'int elsewhere;\nif (true) print(1);\n' });
  await editor.click();
  await page.keyboard.press('Control+End');
  await page.keyboard.type('else');
  await see('.cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) [aria-selected]', /^else$/);
  // CodeMirror lets no key accept a suggestion in the list's first 75 ms.
  await page.waitForTimeout(100);
  await page.keyboard.press('Enter');
  await page.keyboard.type('2;');
  assert.match((await shared())['word.fickle'] ?? '', /else\n *2;$/);
});

test('one click marks an idle server, and what no run reaches is dimmed until an edit', async () => {
  await follow({ 'bell.statej': BELL });
  await press('Explore');
  await see('.object', 'ear.bell (Bell#2)');
  await page.getByRole('button', { name: 'Mark it' }).click();
  await see('.unreached', 'shown nothing');
  await see('.marked-unreached', 'assert');
  await assertAccessible(page);
  assert.match((await shared())['bell.statej'] ?? '', /bell\.hear\(\); \/\/~ may-wait\n/);
  await editor.press('Control+End');
  await page.keyboard.type('missing; ');
  await page.locator('.marked-unreached').first().waitFor({ state: 'detached' });
  await press('Explore');
  await see('.places li', 'missing');
});

test('Run ends on an idle server, and says what to do about an endless program or one with errors', async () => {
  await choose('idle-server');
  await press('Run');
  await see('.note', 'The program finished.');
  await follow({ 'wrong.fickle': 'missing;' });
  await press('Run');
  await see('.output', 'For the rule, see unknown-name.');
  await choose('starvation');
  await press('Run');
  await see('.output', 'has not ended after 1,000,000 steps');
  await assertAccessible(page);
});

test('starvation is shown as a cycle', async () => {
  await press('Explore it');
  await see('.remark', '“Starvation” does that');
  await press('Look for starvation');
  await see('.cycle', 'repeat for ever');
  await see('#options', 'Options: Starvation');
});

test('the arrow keys walk the menu, and results stay with their project', async () => {
  await page.locator('#projects').focus();
  const titles = await page.locator('#projects option').allTextContents();
  for (const steps of [1, 2]) {
    await page.keyboard.press('ArrowUp');
    await see('#file-tabs', `${titles[titles.indexOf('starvation') - steps]}.statej`);
  }
  assert.equal(await page.locator('.headline').count(), 0);
});

test('the place of a run-time error is a link', async () => {
  await follow({ 'zero.fickle': 'int n := 0;\nprint(1 / n);\n' });
  await press('Run');
  await page.locator('.output').getByRole('link', { name: 'zero.fickle:2:' }).click();
  await see('.cm-activeLine', 'print');
});

test('an endless search shows progress, leaves the editor alive, and stops', async () => {
  await follow({
    'd.fickle':
      'class C { int n; void up() { while (true) { n += 1; } } }\nC c := new C;\nspawn(c.up());\nc.up();\n',
  });
  await press('Explore');
  await see('.working', /exploring: [\d,]+ states/);
  await editor.click();
  await page.keyboard.type('nonsense;');
  await see('#status', '1 problem');
  await press('Stop');
  await see('.note', 'Stopped.');
});

test('a link runs nothing, stays text, and leaves earlier work alone', async () => {
  const markup = '<img src=planted.png onerror=alert(1)>';
  await follow({ 'e.fickle': `/** Hello ${markup} ![](planted.png) */\nclass E { }\nprint("${markup}");\n` });
  await hover('E');
  await see('.cm-lsp-hover-tooltip', 'Hello');
  assert.equal(await page.locator('.output', { hasText: markup }).count(), 0);
  await press('Run');
  await see('.output', markup);
  assert.ok(!requests.some((url) => url.includes('planted')));
  await editor.click();
  await page.keyboard.type('// mine');
  await page.locator('#projects').selectOption({ index: 2 });
  assert.match((await shared())['d.fickle'] ?? '', /nonsense;/);
});

test('a link that unpacks too large is refused', async () => {
  const json = JSON.stringify({ files: { 'a.mcl': ' '.repeat(5e6) } });
  await page.goto(`${site.url}#v1=${deflateRawSync(json).toString('base64url')}`);
  await see('#notice', 'more than 1 MiB');
  await see('#file-tabs', 'd.fickle');
});

test('a crashed server is restarted with the text', async () => {
  await follow({ 'f.fickle': 'print(1);\n' });
  await see('#status', 'No problems');
  const restarted = page.waitForEvent('worker');
  await page.workers()[0]?.evaluate(() => postMessage({ kind: 'crash', reason: 'a test' }));
  await restarted;
  await editor.click();
  await page.keyboard.type('lost;');
  await see('#status', '1 problem');
});

test('two tabs that edit one project keep both versions', async () => {
  const other = await context.newPage();
  // Its checker is not needed.
  await other.addInitScript('Worker = class { postMessage() {} addEventListener() {} }');
  await other.goto(site.url);
  await other.locator('.cm-content', { hasText: 'lost;' }).fill('// theirs');
  await other.close();
  await editor.click();
  await page.keyboard.type('// ours');
  const texts: string[] = await page.evaluate(() =>
    Object.entries(localStorage)
      .filter(([key]) => key.includes('/v1/'))
      .flatMap(([, saved]) => JSON.parse(saved).files['f.fickle'] ?? []),
  );
  assert.deepEqual(texts.sort(), ['// theirs', 'print(1);\nlost;// ours']);
});

test('the licences include those of the engine', async () => {
  const text = await (await fetch(`${site.url}licences.txt`)).text();
  for (const name of ['@codemirror/view', 'python.txt', 'pygls.txt']) assert.ok(text.includes(name), name);
});

test('the site asks no other host, transfers at most 9 MB, and opens again with the work, offline too', async (t) => {
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  t.diagnostic(`${site.traffic.bytes} bytes transferred`);
  assert.ok(site.traffic.bytes > 1e6 && site.traffic.bytes <= 9e6);
  await page.goto(site.url);
  await see('.cm-content', 'lost;');
  site.close();
  await page.getByRole('link', { name: 'Manual' }).click();
  await page.getByRole('link', { name: 'The playground' }).click();
  await tab('Problems');
  await see('article.error', 'lost');
  assert.deepEqual(
    requests.filter((url) => !url.startsWith(site.url)),
    [],
  );
  assert.deepEqual(errors, []);
});
