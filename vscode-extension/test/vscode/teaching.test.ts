import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';

import { EXTENSION } from '../files';
import { KETTLE, STUCK_GATES } from './programs';
import { scenariosIn } from './scenario';
import { eventually, type Window } from './window';

const scenario = scenariosIn({});

scenario(
  'with no source open, the list of codes leads to a page with named and coloured files',
  async (window) => {
    const click = (selector: string, hasText: string) =>
      eventually(async () => (await window.rendered(selector, hasText)).first().click({ timeout: 5000 }));
    await window.command('Fickle: List Error Codes');
    await click('a', 'ambiguous-class');
    await click('p > code', 'raffle.fickle');
    await click('.hljs-keyword', 'class');
    await window.page.locator('.tab.active').click();
    await window.command('View: Close All Editors');
  },
);

scenario('F5 stops at a breakpoint with no launch.json, and steps both ways', async (window) => {
  await window.openNew({ 'kettle.fickle': `${KETTLE}(new Cold).boil();\n` });
  await window.shows(/this: Hot/);
  await window.goTo(6, 5);
  await window.press('F9', 'F5');
  await window.showsVariable(/this.*Cold#1/);
  await window.showsVariable(/Kettle = -1/);
  await window.press('F10');
  await window.showsVariable(/this.*Hot#1/);
  await window.page.getByRole('button', { name: /^Step Back/ }).click();
  await window.showsVariable(/this.*Cold#1/);
  await window.statusItem('Ln 6, Col 5').waitFor();
  await window.statusItem("checker's view of this: Cold").waitFor();
  await window.stopDebugging();
  await window.statusItem("checker's view").waitFor({ state: 'detached' });
});

scenario('a file of classes starts the one program, asks among two, and mentions main', async (window) => {
  const printed = (hasText: string) => window.page.locator('.output-view .view-line', { hasText }).waitFor();
  const folder = await window.openNew({ 'kettle.fickle': KETTLE, 'one.fickle': 'print(6 * 7);\n' });
  await window.command('Fickle: Run Program');
  await printed('42');
  fs.writeFileSync(`${folder}/two.fickle`, 'assert false;\n');
  await window.command('View: Focus First Editor Group');
  await window.press('F5');
  await window.page.locator('.quick-input-list .monaco-list-row', { hasText: 'two.fickle' }).click();
  await window.pausedOn('assertion');
  await window.stopDebugging();
  await window.openNew({ 'app.fickle': 'class App { static void main() { } }\n' });
  await window.command('Fickle: Explore Every Schedule');
  await window.notification('Nothing calls "App.main').waitFor();
  await window.command('Notifications: Clear All Notifications');
});

scenario("only an edit of the program's own files outdates a trace", async (window) => {
  const folder = await window.openNew({
    'other.fickle': 'class Other { }\n',
    'cell.fickle': 'class Cell { int n; }\n',
    'race.fickle': 'Cell c := new Cell;\nspawn(c.n := 1);\nassert c.n == 0;\n',
  });
  const edit = async (file: string) => {
    await window.command('View: Focus First Editor Group');
    await window.open(path.join(path.basename(folder), file));
    await window.typeInEditor(' ');
    await window.page.locator('.tab.dirty', { hasText: file }).waitFor();
  };
  await window.command('Fickle: Explore Every Schedule');
  const debug = window.webview().getByRole('button', { name: 'Debug this schedule' });
  await debug.waitFor();
  await edit('other.fickle');
  // The panel is drawn anew, so what it then shows was decided after the edit.
  await window.command('View: Close Editors in Other Groups');
  await window.page.locator('iframe.webview').waitFor({ state: 'detached' });
  await window.command('Fickle: Show Failing Schedule');
  await debug.waitFor();
  await edit('cell.fickle');
  await window.webview().getByText('The text has changed').waitFor();
  await window.command('View: Close Editors in Other Groups');
});

scenario('a failing schedule opens in the debugger, with what each thread waits for', async (window) => {
  await window.openNew({ 'gates.statej': STUCK_GATES });
  await window.command('Fickle: Explore Every Schedule');
  await window.webview().getByRole('button', { name: 'Debug this schedule' }).click();
  await window.pausedOn('deadlock');
  await window.page
    .locator('.debug-call-stack .thread', { hasText: /thread 2 \(Walker\.run\): waits to call pass/ })
    .waitFor();
  await window.stopDebugging();
  await window.command('View: Close Editors in Other Groups');
});

scenario('a race is found without γ and marked, and the panel explores again', async (window) => {
  await window.openNew({ 'game.fickle': fs.readFileSync(`${EXTENSION}/../examples/game.fickle`, 'utf8') });
  await window.command('Fickle: Explore Without γ');
  const view = window.webview();
  await view.locator('.causes [role=link]').first().click();
  await eventually(async () => {
    const remarks = await window
      .inEditor('.view-line span')
      .evaluateAll((spans) => spans.map((span) => getComputedStyle(span, '::after').content));
    assert.match(remarks.join(), /thread \d/);
  });
  await view.getByLabel('Without γ').uncheck();
  await view.getByRole('button', { name: 'Start' }).click();
  await view.locator('.verdict.ok').waitFor();
  await window.command('View: Focus First Editor Group');
  await window.command('View: Close Editors in Other Groups');
});

scenario('Run takes options, and the place of an error is a link', async (window) => {
  await window.openNew({ 'zero.fickle': 'int n := 0;\nprint(1 / n);\n' });
  await window.command('Fickle: Run with Options');
  await window.page.locator('.quick-input-list .monaco-list-row', { hasText: '--seed' }).click();
  await window.press('Enter');
  await window.page.getByText("Press 'Enter' to confirm").waitFor();
  await window.type('7\n');
  const link = window.page.locator('.output-view .detected-link', { hasText: 'zero' });
  await link.first().hover();
  await window.page.getByText('Follow link').click();
  await window.statusItem('Ln 2, Col 7').waitFor();
});

scenario('the diagram follows edits, and a click goes to the source', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await window.command('Fickle: Show Diagram');
  const states = window.webview().locator('svg[aria-label="States of Kettle"]');
  await eventually(async () =>
    assert.deepEqual(await states.locator('text').allTextContents(), ['boil', 'Cold', 'Hot']),
  );
  await window.goTo(10, 46);
  await window.type(' void __cool__() { this!!Cold }');
  await states.getByText('__cool__').waitFor();
  await states.getByText('boil').click();
  await window.statusItem('Ln 6, Col 13').waitFor();
  await window.command('View: Close Editors in Other Groups');
});

scenario(
  'the panel follows the cursor, with a derivation to copy and a reduction to step',
  async (window) => {
    await window.openNew({ 'kettle.fickle': `${KETTLE}(new Cold).boil();\n` });
    await window.shows(/this: Hot/);
    await window.goTo(5, 5);
    await window.command('Fickle: Show Typing Derivation');
    const view = window.webview();
    await view.locator('.classes', { hasText: 'this: Cold' }).waitFor();
    await window.goTo(7, 5);
    await view.locator('.classes', { hasText: 'this: Hot' }).waitFor();
    await view.getByRole('button', { name: 'Unfold all' }).click();
    await view.locator('.conclusion', { hasText: /⊢ this⇓Hot :/ }).click();
    await window.statusItem('Ln 6, Col 13').waitFor();
    await view.getByRole('button', { name: 'Copy as LaTeX' }).click();
    await view.getByText('Copied.').waitFor();
    await view.getByRole('tab', { name: 'Reduction' }).click();
    await view.getByRole('button', { name: 'Step', exact: true }).click();
    await view.getByText('step 1 of').waitFor();
    await window.command('View: Focus First Editor Group');
    await window.command('View: Close Editors in Other Groups');
  },
);

scenario('a derivation opens as LaTeX beside the code', async (window) => {
  await window.goTo(5, 5);
  await window.command('Fickle: Show Typing Derivation as LaTeX');
  await window.page
    .locator('.monaco-editor[data-uri^="fickle-document"] .view-line', { hasText: 'documentclass' })
    .waitFor();
});

/** Opens the Test Explorer on the one test whose file has this name, and gives a way to find its rows. */
async function exploreTest(window: Window, name: string) {
  await window.command('Testing: Focus on Test Explorer View');
  const row = (hasText: string) => window.page.locator('.test-explorer .monaco-list-row', { hasText });
  const click = (hasText: string, button: string) =>
    eventually(async () => {
      const closed = row(name).and(window.page.locator('[aria-expanded="false"]'));
      if (await closed.count()) await closed.locator('.monaco-tl-twistie').click({ timeout: 2000 });
      await row(hasText).hover({ timeout: 2000 });
      await row(hasText).getByRole('button', { name: button }).click({ timeout: 2000 });
    });
  const shows = (hasText: string, state: string) =>
    row(hasText).locator(`.codicon-testing-${state}-icon`).waitFor();
  return { click, shows };
}

scenario('the Test Explorer runs a passing and a failing case, with both outputs', async (window) => {
  await window.command('View: Close Editors in Other Groups');
  await window.openNew({ 'sum.fickle': 'print(6 * 7); //~ prints 41\n//~ run ok\n//~ run ok --seed 3\n' });
  const tests = await exploreTest(window, 'sum.fickle');
  await tests.click('check', 'Run Test');
  await tests.shows('check', 'passed');
  await tests.click('--seed 3', 'Run Test');
  await tests.shows('--seed 3', 'failed');
  await window.command('Test: Peek Output');
  for (const hasText of ['41', '42'])
    await window.page.locator('.monaco-diff-editor .view-line:visible', { hasText }).first().waitFor();
});

scenario('recording mends the marks, and the test then passes', async (window) => {
  await window.command('Fickle: Record What the Program Does as Marks');
  await window.shows(/prints 42/);
  const tests = await exploreTest(window, 'sum.fickle');
  await tests.click('sum.fickle', 'Run Test');
  await tests.shows('sum.fickle', 'passed');
});

scenario("a test's failing schedule opens in the trace view and in the debugger", async (window) => {
  await window.openNew({
    'racy.fickle': 'int[] a := new int[1];\nspawn(a[0] := 1);\nassert a[0] == 0;\n//~ explore ok --no-sync\n',
  });
  const tests = await exploreTest(window, 'racy.fickle');
  await tests.click('explore ok', 'Run Test');
  await tests.shows('explore ok', 'failed');
  await window.rendered('.causes', 'thread 2');
  await window.command('View: Focus First Editor Group');
  await window.command('View: Close Editors in Other Groups');
  await window.page.locator('iframe.webview').waitFor({ state: 'detached' });
  await window.inEditor('.codelens-decoration a').filter({ hasText: 'Explore --no-sync' }).click();
  await window.rendered('.causes', 'thread 2');
  assert.ok(await window.webview().getByLabel('Without γ').isChecked());
  await window.command('View: Focus First Editor Group');
  await window.command('View: Close Editors in Other Groups');
  await tests.click('explore ok', 'Debug Test');
  await window.pausedOn('assertion');
  await window.stopDebugging();
});
