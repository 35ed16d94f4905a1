/** The panel that follows the cursor, in real Chromium. The tests share a page and run in order. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { encodeLink } from '../link';
import { launch } from '../tools/browser';
import { ROOT, serve } from '../tools/server';
import { assertAccessible, LAPTOP, PHONE } from './accessibility';

const DOOR = `root class Door { int age; void shut() {Door} { } }
state class Open extends Door {
  void shut() {Door} {
    this⇓Shut;
    this.knocks := 1;
  }
}
state class Shut extends Door { int knocks; }
Door door := new Open;
door.shut();
spawn(print(1));
print(2);
`;

const site = await serve();
const browser = await launch();
const context = await browser.newContext({
  viewport: LAPTOP,
  permissions: ['clipboard-read', 'clipboard-write'],
});
context.setDefaultTimeout(60_000);
const page = await context.newPage();
const asked: string[] = [];
await page.exposeFunction('noteRequest', (method: string) => asked.push(method));
await page.addInitScript(`{
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (data, ...rest) {
    if (data.kind === 'lsp') noteRequest(JSON.parse(data.message).method ?? '');
    post.call(this, data, ...rest);
  };
}`);
await page.goto(site.url + encodeLink({ files: { 'door.fickle': DOOR }, open: 'door.fickle' }));
after(async () => {
  await browser.close();
  site.close();
});

const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
const tab = (name: string) => page.getByRole('tab', { name }).click();
const part = (selector: string, text: string | RegExp) =>
  page.locator(`.fickle-info ${selector}`, { hasText: text }).first();
const see = (selector: string, text: string | RegExp) => part(selector, text).waitFor();
const selection = () => page.evaluate('getSelection().toString()');
const ofThePanel = () => asked.filter((method) => /^fickle\/(?!thisClass)/.test(method));

async function goToEndOf(line: number) {
  await page.locator('.cm-editor:not([inert]) .cm-content').focus();
  const keys = ['Control+Home', ...Array(line - 1).fill('ArrowDown'), 'End'];
  for (const key of keys) await page.keyboard.press(key);
}

async function typeAnErrorAndMendIt() {
  await goToEndOf(12);
  await page.keyboard.type(' oops;');
  await page.locator('#status', { hasText: '1 problem' }).waitFor();
  for (const _ of ' oops;') await page.keyboard.press('Backspace');
  await page.locator('#status', { hasText: 'No problems' }).waitFor();
  await page.waitForTimeout(400);
}

test('typing asks nothing for the panel before it is opened', async () => {
  await typeAnErrorAndMendIt();
  assert.ok(asked.includes('textDocument/didChange'));
  assert.deepEqual(ofThePanel(), []);
});

test('the first tab follows the cursor, and a cause leads to its source', async () => {
  await tab('Info');
  await goToEndOf(10);
  await see('.classes', 'door: Door');
  await goToEndOf(4);
  await see('.classes', 'this: Shut');
  await see('.effect .ok', '{Door} — declared');
  await part('.classes [role=link]', 'this⇓Shut').click();
  assert.equal(await selection(), 'this⇓Shut');
  assert.deepEqual([...new Set(ofThePanel())], ['fickle/info']);
});

test('the derivation folds, leads to the source and is copied as LaTeX', async () => {
  await part('summary', 'Derivation').click();
  await press('Unfold all');
  await part('.conclusion', /⊢ this\.knocks ?:= ?1 :/).click();
  assert.equal(await selection(), 'this.knocks := 1');
  await press('Copy as LaTeX');
  await see('[role=status]', 'Copied');
  assert.match(await page.evaluate('navigator.clipboard.readText()'), /\\documentclass/);
  await assertAccessible(page);
  await page.locator('.derivation > .rule > .bar button').click();
  assert.equal(await page.locator('.derivation .rule').count(), 1);
});

test('a member of a view leads to its declaration, and the view stays', async () => {
  await tab('Views');
  await part('.three-views [role=link]', 'int age').click();
  assert.equal(await selection(), 'age');
  await page.waitForTimeout(600);
  await see('.three-views', 'state class Open');
  await assertAccessible(page);
});

test('the stepper goes both ways, and the user picks the thread', async () => {
  await tab('Reduction');
  await see('.stepper', 'step 0 of');
  await part('.redex.next', 'new Open').click();
  await page.locator('.cm-activeLine', { hasText: 'new Open' }).waitFor();
  const second = page.getByRole('button', { name: 'Step thread 2' });
  for (let steps = 0; steps < 60 && !(await second.count()); steps++) await press('Step');
  for (const thread of [2, 1]) {
    await press(`Step thread ${thread}`);
    await see('.told', new RegExp(`Last:.* thread ${thread}`));
    await press('Back');
  }
  await press('Last');
  await page.locator('.stepper .ending.ok').waitFor();
});

test('on a phone, the heap and the controls of the stepper are in view together', async () => {
  await assertAccessible(page);
  await page.setViewportSize(PHONE);
  await press('Back');
  const [controls, heap, panel] = await Promise.all(
    [part('.controls', 'Back'), part('.stepper tr', 'knocks'), page.locator('#panels')].map((one) =>
      one.boundingBox(),
    ),
  );
  assert.ok(controls && heap && panel);
  assert.ok(panel.y <= controls.y && controls.y < heap.y && heap.y + heap.height <= panel.y + panel.height);
  await page.setViewportSize(LAPTOP);
});

test('typing asks nothing for the panel while it is hidden', async () => {
  await tab('Problems');
  asked.length = 0;
  await typeAnErrorAndMendIt();
  assert.deepEqual(ofThePanel(), []);
});

async function load(files: Record<string, string>) {
  const open = Object.keys(files)[0] ?? '';
  await page.goto(site.url + encodeLink({ files, open }));
  await page.locator('#file-tabs', { hasText: open }).waitFor();
  await tab('Info');
}

test('the stepper goes without γ', async () => {
  await tab('Info');
  await see('[role=status]', 'step 0 of');
  await press('Last');
  for (const isOff of [true, false]) {
    await page.locator('.stepper').getByLabel('Without γ').setChecked(isOff);
    await see('[role=status]', 'step 0 of');
    for (let steps = 1; steps <= 5; steps++) {
      await press('Step');
      await see('[role=status]', `step ${steps} of`);
    }
    await see('.told', isOff ? /Last: \(callˢ/ : /Last: \(callⁿ/);
    if (!isOff) await see('.stepper tr', /^Door-1$/);
  }
});

test('a paused panel stays, and catches up afterwards', async () => {
  await tab('Cursor');
  await goToEndOf(4);
  await see('.heading', 'Open.shut');
  await press('Pause');
  await goToEndOf(10);
  await page.waitForTimeout(600);
  await see('.heading', 'Open.shut');
  await press('Follow');
  await see('.heading', 'main');
});

test('a derivation that is too deep to fold is shown and copied', async () => {
  await load({ 'sum.fickle': `print(${Array(70).fill('1').join(' + ')});` });
  await goToEndOf(1);
  await see('.derivation', 'too deep');
  await press('Copy as LaTeX');
  await see('[role=status]', 'Copied');
  assert.match(await page.evaluate('navigator.clipboard.readText()'), /\\documentclass/);
});

test('an MCL program is stepped, in CMS too, and so is one request', async () => {
  await load({
    'main.mcl': 'Bell.ring()',
    'fickle.toml': '[loaders]\nprogram = "loaders.mcl"\ninitial = "App"\n[loaders.folders]\nApp = ["app"]\n',
    'loaders.mcl': 'class App { static class loadClass(cname c) { defineClass(getClassDec(c)) } }',
    'app/Bell.mcl': 'class Bell { static int ring() { 1 + 2 } }',
  });
  await tab('Reduction');
  await see('[role=status]', 'MCL, step 0');
  await page.getByLabel('In CMS').check();
  await see('[role=status]', 'CMS, step 0');
  await page.getByLabel('In CMS').uncheck();
  const request = page.locator('.stepper').getByLabel('Request');
  await request.fill('Ap.loadClass(Bell)');
  await request.press('Enter');
  await see('.stepper', 'there is no loader');
  await request.fill('App.loadClass(Bell)');
  await request.press('Enter');
  await see('.told', /Next: \(load-class\)/);
  assert.doesNotMatch(await part('.told', 'Next').innerText(), /thread/);
  await press('Last');
  await see('.ending.ok', 'app/Bell');
});

test('a marked race waits with γ, and without it breaks the invariant before it is stuck', async () => {
  await load({ 'game.fickle': readFileSync(`${ROOT}examples/game.fickle`, 'utf8') });
  await tab('Reduction');
  await see('.summary', /The mark .* The invariant holds in every configuration\./);
  for (let steps = 1; steps <= 8; steps++) {
    await press('Step');
    await see('[role=status]', `step ${steps} of`);
  }
  await see('.waiting', 'waits for γ(Gargoyle) = 0');
  await page.locator('.stepper').getByLabel('Without γ').check();
  await press('First break');
  await see('[role=status]', 'step 9 of');
  await see('.breach.first', 'thread 2 may re-classify any Gargoyle');
  await see('.typing', 'Flying this ⊢ e : String');
  await assertAccessible(page);
  await press('Last');
  await page.locator('.stepper .ending.stuck').waitFor();
});

test('each loader that sees a file differently has a section, which folds alone', async () => {
  const loader = (name: string) =>
    `class ${name} { static class loadClass(cname c) { defineClass(getClassDec(c)) } }\n`;
  await load({
    'both/Use.mcl': 'class Use { static void show() { print(\nLib.get()\n) } }',
    'fickle.toml':
      '[loaders]\nprogram = "loaders.mcl"\ninitial = "A"\n[loaders.folders]\nA = ["a", "both"]\nB = ["b", "both"]\n',
    'loaders.mcl': loader('A') + loader('B'),
    'a/Lib.mcl': 'class Lib { static int get() { 1 } }',
    'b/Lib.mcl': 'class Lib { static bool get() { true } }',
  });
  await tab('Cursor');
  await goToEndOf(2);
  await page.keyboard.press('ArrowLeft');
  await see('.heading', ':2:9');
  await see('.expression', /loader A.*: int/);
  await part('summary', 'loader A').click();
  await goToEndOf(2);
  for (const key of ['ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
  await see('.heading', ':2:8');
  await see('.expression:not([open])', 'loader A');
  await see('.expression[open]', /loader B.*: bool/);
});
