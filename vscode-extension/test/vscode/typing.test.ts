/** What a user types by hand: symbols, statements without braces, and a `launch.json`. */
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';

import { writeFiles } from '../files';
import { BROKEN_KETTLE, KETTLE } from './programs';
import { scenariosIn } from './scenario';
import { eventually } from './window';

const scenario = scenariosIn({});

scenario('abbreviations convert as they are typed, except in a string', async (window) => {
  await window.openNew({ 'symbols.fickle': '' });
  await window.statusItem('Fickle: native').waitFor();
  for (const [keys, text] of [
    ['a\\down ', /^a⇓$/],
    ['B \\<', /^a⇓B ⟨⟩$/],
    ['x\\>', /^a⇓B ⟨x⟩$/],
    [' \\effect ', /⟩ ⟨\{\}, \{\}⟩$/],
    ['A\tB\t', /⟨\{A\}, \{B\}⟩$/],
    [' b\\down Fast c\\downD', / b⇓Fast c⇓D$/],
    [' "\\down x', /"\\down x"$/],
  ] as const) {
    for (const part of keys.split(/(\t)/)) await (part === '\t' ? window.press('Tab') : window.type(part));
    await window.shows(text);
  }
});

scenario('a picked ⇓ offers the states, and a picked ⟨ gets its ⟩', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await window.shows(/this: Hot/);
  await window.goTo(6, 5);
  await window.type('this\\d');
  await window.suggestion('⇓').click();
  await window.suggestion('Cold').click();
  await window.type('; \\la');
  await window.suggestion('langle').click();
  await window.type('x');
  await window.shows(/this⇓Cold.*; ⟨x⟩/);
});

scenario('a body without braces is indented, and only that body', async (window) => {
  const file = path.join(await window.openNew({ 'if.fickle': '' }), 'if.fickle');
  const text = 'if (f(1))\n  a();\nelse\n  b();\nwhile (c)\n  d();\nif (e) g()\nh();';
  // VS Code applies the rules only once it has coloured the lines above, so this types at a person's pace.
  await eventually(async () => {
    await window.press('Control+A', 'Delete');
    await window.page.keyboard.type(text.replaceAll('\n  ', '\n'), { delay: 80 });
    await window.press('Control+S');
    await window.page.locator('.tab.active:not(.dirty)').waitFor();
    assert.equal(fs.readFileSync(file, 'utf8'), text);
  });
});

scenario('a code in the list of problems is a link, also for a file that is not open', async (window) => {
  await window.openNew({
    'other.fickle': 'class Other { }\n',
    'broken.fickle': BROKEN_KETTLE,
    'fickle.toml': '',
  });
  await window.command('Problems: Focus on Problems View');
  await window.page.getByPlaceholder(/^Filter \(e.g. text, \*/).fill('broken');
  await window.page.locator('.markers-panel a', { hasText: 'member-not-in-state' }).first().click();
  await window.webview().locator('pre code', { hasText: 'root class' }).first().waitFor();
});

scenario('F5 in launch.json asks which configuration, and never debugs that file', async (window) => {
  const launch = { type: 'fickle', request: 'launch', stopOnEntry: true };
  const configurations = [
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is VS Code's variable
    { ...launch, name: 'Open file', program: '${file}' },
    { ...launch, name: 'Named file', program: 'named/named.fickle' },
  ];
  writeFiles(window.folder, {
    '.vscode/launch.json': JSON.stringify({ configurations }),
    'named/named.fickle': 'print(1);\n',
  });
  await window.openNew({ 'front.fickle': 'print(2);\n' });
  for (const [name, file] of [
    ['Open file', 'front.fickle'],
    ['Named file', 'named.fickle'],
  ] as const) {
    await window.open('.vscode/launch.json');
    await window.press('F5');
    await window.page.locator('.quick-input-list .monaco-list-row', { hasText: name }).click();
    await window.page.locator(`.monaco-editor[data-uri$="/${file}"] .debug-top-stack-frame-line`).waitFor();
    await window.stopDebugging();
  }
});

scenario('the quick fixes offer the explanation too', async (window) => {
  await window.command('View: Close All Editors');
  await window.openNew({ 'text.fickle': 'int n := true;\n' });
  await window.errors(1);
  await window.goTo(1, 11);
  // VS Code asks for actions by itself soon after the cursor moves, which cancels a request made before.
  await window.inEditor('.lightBulbWidget').waitFor();
  await window.press('Control+.');
  await window.page.locator('.action-widget .monaco-list-row.focused', { hasText: 'Explain' }).waitFor();
  await window.press('Enter');
  await window.webview().locator('h1', { hasText: 'type-mismatch' }).waitFor();
});

// This comes last, since it switches the suggestions on for the window.
scenario('a state machine and its client are typed with suggestions on', async (window) => {
  await window.command('View: Close All Editors');
  writeFiles(window.folder, { '.vscode/settings.json': '{"editor.quickSuggestions": {"other": "on"}}' });
  const folder = await window.openNew({ 'lamp.fickle': '', 'main.fickle': '' });
  await eventually(async () => {
    await window.press('Control+A', 'Delete');
    await window.typeInEditor('r');
    await window.suggestion('root').waitFor({ timeout: 5000 });
  });
  // Keys come faster than a list can follow them, so an outdated one is closed before each Enter.
  for (const line of [
    'oot class Lamp { void flip(bool c) { } }',
    'state class Off extends Lamp { }',
    'state class On extends Lamp { void flip(bool c) {',
    'if (c) print(0);',
  ]) {
    await window.type(line);
    await window.press('Escape', 'Enter');
  }
  await window.type('e');
  await window.suggestion('else').waitFor();
  await window.type('lse');
  await window.suggestionsFollow('else');
  await window.type('\nthis');
  await window.press('Escape');
  await window.type('\\down ');
  await window.suggestion('Off').waitFor();
  await window.type('Off');
  await window.suggestionsFollow('Off');
  await window.press('Enter');
  await window.shows(/print\(0\); else this⇓Off ?this: Off/);
  await window.statusItem('Ln 7,').waitFor();
  await window.type(';');
  await window.open(path.join(path.basename(folder), 'main.fickle'));
  await window.typeInEditor('Lamp lamp := new On;');
  await window.press('Escape', 'Enter');
  await window.type('lamp.flpi(true);');
  await window.hover(2, 7, /flpi/);
  await window.press('Escape');
  await window.command('Quick Fix...');
  await window.page.locator('.action-widget .monaco-list-row.focused', { hasText: 'flip' }).waitFor();
  await window.press('Enter');
  await window.shows(/lamp\.flip\(true\)/);
  await window.errors(0);
});
