import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';

import { writeFiles } from '../files';
import { BROKEN_KETTLE, IDLE_SERVER, KETTLE } from './programs';
import { scenariosIn } from './scenario';
import { eventually } from './window';

const scenario = scenariosIn({});

scenario('an error appears on typing and goes when mended', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await window.goTo(6, 14);
  await window.type(' litres++;');
  await window.errors(1);
  await window.hover(6, 17, /member-not-in-state/);
  await window.goTo(6, 14);
  await window.press('Shift+End', 'Delete');
  await window.errors(0);
});

scenario('hover shows the effect and this', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await window.hover(4, 9, /⟨\{Kettle\}, \{\}⟩/);
  await window.hover(7, 6, /this: Hot/);
});

scenario('definition crosses files', async (window) => {
  await window.openNew({ 'main.fickle': 'Kettle k := new Hot();\n', 'kettle.fickle': KETTLE });
  await window.goTo(1, 18);
  await window.press('F12');
  await window.page.locator('.tab.active', { hasText: 'kettle.fickle' }).waitFor();
  await window.statusItem('Ln 10, Col 13').waitFor();
});

scenario('each language is highlighted', async (window) => {
  for (const language of ['fickle', 'statej', 'mcl']) {
    await window.openNew({
      [`a.${language}`]: '//note\nclass A { static int f() { if (true) 1 else 2 } }\n',
    });
    await eventually(async () => {
      const colours = await Promise.all(
        ['//note', 'class', 'if', '1'].map((token) => window.styleOf(token, 'color')),
      );
      assert.equal(new Set(colours).size, 4);
    });
  }
});

scenario('an untitled buffer is checked', async (window) => {
  await window.press('Control+Alt+N');
  await window.page.locator('.tab.active', { hasText: 'Untitled' }).waitFor();
  await window.command('Change Language Mode');
  await window.page.getByPlaceholder('Select Language Mode').fill('Fickle');
  await window.pickRow('Fickle');
  await window.statusItem('Fickle: native').waitFor();
  await window.typeInEditor('int n := true;');
  await window.hover(1, 11, /type-mismatch/);
});

scenario('fickle.toml is completed, and checked before it is saved', async (window) => {
  await window.openNew({ 'fickle.toml': '', 'kettle.fickle': KETTLE });
  await window.press('Control+Space');
  await window.suggestion('sources').click();
  await window.type('missing');
  await window.hover(1, 2, /searched, recursively/);
  await window.hover(1, 15, /bad-manifest/);
});

scenario('hover shows the loader that defines a class', async (window) => {
  await window.openNew({
    'main.mcl': 'new Key()\n',
    'Key.mcl': 'class Key { }\n',
    'policy.mcl': 'class Host { static class loadClass(cname c) { defineClass(getClassDec(c)) } }\n',
    'fickle.toml': '[loaders]\nprogram = "policy.mcl"\ninitial = "Host"\nfolders = { Host = ["."] }\n',
  });
  await window.hover(1, 6, /Key@Host/);
});

scenario('a change on disk is noticed', async (window) => {
  const folder = await window.openNew({ 'main.fickle': 'new Hot();\n' });
  await window.errors(1);
  fs.writeFileSync(path.join(folder, 'kettle.fickle'), KETTLE);
  await window.errors(0);
});

scenario('the status bar follows the cursor', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await window.goTo(5, 5);
  await window.statusItem('this: Cold').waitFor();
  await window.goTo(7, 5);
  await window.statusItem('this: Hot').waitFor();
  await window.goTo(11, 1);
  await window.statusItem('this:').waitFor({ state: 'detached' });
});

scenario('a quick fix applies', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE.replace('this.degrees', 'this.degres') });
  await window.errors(1);
  await window.goTo(7, 12);
  await window.command('Quick Fix...');
  await window.page.locator('.action-widget .monaco-list-row.focused', { hasText: 'degrees' }).waitFor();
  await window.press('Enter');
  await window.shows(/this\.degrees := 100/);
  await window.errors(0);
});

scenario('roots, states and state-only members look different', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await eventually(async () => {
    assert.equal(await window.styleOf('Kettle', 'font-weight'), '700');
    assert.equal(await window.styleOf('Kettle', 'font-style'), 'normal');
    assert.equal(await window.styleOf('Cold', 'font-style'), 'italic');
    assert.equal(await window.styleOf('litres', 'font-style'), 'italic');
  });
});

scenario("a code lens lists a root's states", async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await window.inEditor('.codelens-decoration a').filter({ hasText: /state/ }).first().click();
  await window.page.locator('.peekview-widget .ref-tree', { hasText: /Cold.*Hot/ }).waitFor();
});

scenario('a kind of inlay hint can be switched off', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await window.shows(/this: Hot/);
  writeFiles(window.folder, { '.vscode/settings.json': '{"fickle.inlayHints.thisClass": false}' });
  await window.shows(/^(?!.*this: Hot).*⟨\{Kettle\}/);
});

scenario('a lens runs the program, and a command stops it', async (window) => {
  await window.openNew({ 'main.fickle': 'print(6 * 7);\nwhile (true) { }\n' });
  await window.inEditor('.codelens-decoration a').filter({ hasText: 'Run' }).first().click();
  await window.page.locator('.output-view .view-line', { hasText: '42' }).waitFor();
  await window.command('Fickle: Stop Program');
  await window.page.locator('.output-view .view-line', { hasText: '[stopped]' }).waitFor();
});

scenario('each step of a failing schedule opens its source', async (window) => {
  await window.openNew({ 'race.fickle': 'int[] a := new int[1];\nspawn(a[0] := 1);\nassert a[0] == 0;\n' });
  await window.command('Fickle: Explore Every Schedule');
  await window
    .webview()
    .getByRole('treeitem', { name: /^thread 2/ })
    .first()
    .click();
  await window.press('Enter');
  await window.statusItem('Ln 2, Col 7').waitFor();
  await window.typeInEditor(' ');
  await window.webview().getByText('The text has changed').waitFor();
  await window.command('View: Close Editors in Other Groups');
});

scenario(
  'an idle server is marked, unreached code is dimmed until an edit, and errors are listed',
  async (window) => {
    const file = path.join(await window.openNew({ 'bell.statej': IDLE_SERVER }), 'bell.statej');
    const isDimmed = (wanted: boolean) =>
      eventually(async () => assert.equal(Number(await window.styleOf('assert', 'opacity')) < 1, wanted));
    await window.command('Fickle: Explore Every Schedule');
    await window.webview().getByRole('button', { name: 'Mark it' }).click();
    await window.webview().locator('.unreached', { hasText: 'shown nothing' }).waitFor();
    assert.match(fs.readFileSync(file, 'utf8'), /bell\.hear\(\); \/\/~ may-wait\n/);
    await isDimmed(true);
    await window.command('View: Focus First Editor Group');
    await window.goTo(7, 1);
    await window.type('missing; ');
    await isDimmed(false);
    await window.command('Fickle: Explore Every Schedule');
    await window.webview().locator('.places li', { hasText: 'missing' }).waitFor();
    await window.command('View: Close Editors in Other Groups');
  },
);

scenario('a .sharing file is checked, and converted to another core', async (window) => {
  await window.openNew({
    'lamp.sharing': 'class Lamp { Lamp next; on() { next = new Lamp; next.off() } }\n',
  });
  await window.errors(1);
  await window.goTo(1, 57);
  await window.press('Backspace', 'Backspace');
  await window.type('n');
  await window.errors(0);
  await window.hover(1, 8, /is concrete/);
  await window.press('Escape');
  await window.command('Refactor...');
  await window.page.locator('.action-widget .monaco-list-row.focused', { hasText: 'delegation' }).waitFor();
  await window.press('Enter');
  await window.shows(/object Lamp delegates LampTraits/);
});

scenario('the three views open beside the code, and follow its edits', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await window.shows(/⟨\{Kettle\}/);
  await window.goTo(3, 13);
  await window.command('Fickle: Show Three Views of Class');
  const views = window.webview().locator('.three-views');
  await views.filter({ hasText: /int litres.*lost at every/ }).waitFor();
  await window.typeInEditor('Left');
  await views.filter({ hasText: 'litresLeft' }).waitFor();
  await window.command('View: Close Editors in Other Groups');
});

scenario('the server restarts, and the log says so', async (window) => {
  await window.command('Fickle: Restart Language Server');
  await window.openNew({ 'kettle.fickle': BROKEN_KETTLE });
  await window.errors(1);
  await window.command('Fickle: Show Log');
  await window.page
    .locator('.output-view .view-line', { hasText: /Starting.*fickle/ })
    .first()
    .waitFor();
});
