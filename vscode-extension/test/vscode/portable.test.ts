/** A machine with no Python, on which a native server then appears. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';

import { EXTENSION, writeFiles } from '../files';
import { FICKLE } from './launch';
import { BROKEN_KETTLE, KETTLE, STUCK_GATES } from './programs';
import { scenariosIn } from './scenario';
import { eventually, type Window } from './window';

const scenario = scenariosIn({
  serverOnPath: false,
  pythonOnPath: false,
  settings: { 'terminal.integrated.gpuAcceleration': 'off' },
});

function configure(window: Window, settings: object): void {
  writeFiles(window.folder, { '.vscode/settings.json': JSON.stringify(settings) });
}

async function inTerminal(window: Window, line: string, expected: RegExp): Promise<void> {
  await window.command('Terminal: Create New Terminal');
  const rows = window.page.locator('.terminal-wrapper.active .xterm-rows');
  await rows.filter({ hasText: /[$#]/ }).waitFor();
  await window.page.locator('.terminal-wrapper.active textarea:focus').waitFor({ state: 'attached' });
  await window.type(`${line}\n`);
  await eventually(async () => assert.match((await rows.innerText()).replace(/\s+/g, ' '), expected));
  await window.type('exit\n');
  await rows.waitFor({ state: 'detached' });
}

scenario('the package holds nothing that is built for one platform', async () => {
  const listing = execFileSync(path.join(FICKLE, '../python'), ['-m', 'zipfile', '-l', 'fickle.vsix'], {
    cwd: EXTENSION,
    encoding: 'utf8',
  });
  assert.match(listing, /fickle\.mjs/);
  assert.doesNotMatch(listing, /\.(node|exe|dll|dylib|pyd) |(linux|macosx|win)\w*\.(whl|so) /);
});

scenario('a file is checked with no Python and no question asked', async (window) => {
  await window.openNew({ 'kettle.fickle': BROKEN_KETTLE });
  await window.errors(1);
  await window.statusItem('Fickle: portable').waitFor();
  await window.hover(7, 12, /member-not-in-state/);
  assert.equal(await window.notification('Fickle').count(), 0);
});

scenario('the terminal has the portable command', async (window) => {
  const folder = 'a b é';
  writeFiles(window.folder, { [`${folder}/main.fickle`]: 'print(6 * 7);\nassert false;\n' });
  const line = `command -v python3 python || echo none$?; fickle run */main.fickle; echo status $?`;
  await inTerminal(window, line, /none1 42 .*assert.* status 3/);
});

scenario('the portable build runs and explores', async (window) => {
  await window.openNew({ 'main.fickle': 'print(6 * 7);\n' });
  const own = path.join(path.dirname(window.folder), 'extensions');
  const waiting = () =>
    execFileSync('pgrep', ['--oldest', '--full', `${own}/.*/fickle.mjs --stand-by`], { encoding: 'utf8' });
  const before = waiting();
  await window.command('Fickle: Run Program');
  await window.page.locator('.output-view .view-line', { hasText: '42' }).waitFor();
  // The run has used up the process that was waiting, and another has taken its place.
  await eventually(async () => assert.notEqual(waiting(), before));
  await window.openNew({ 'gates.statej': STUCK_GATES });
  await window.command('Fickle: Explore Every Schedule');
  await window.webview().locator('.causes').getByRole('link', { name: 'line 5' }).first().click();
  await window.statusItem('Ln 5,').waitFor();
  await window.command('View: Close Editors in Other Groups');
});

scenario('the portable build debugs', async (window) => {
  await window.openNew({ 'kettle.fickle': `${KETTLE}(new Cold).boil();\n` });
  await window.goTo(6, 5);
  await window.press('F9', 'F5');
  await window.showsVariable(/this.*Cold#1/);
  await window.press('F10');
  await window.showsVariable(/this.*Hot#1/);
  await window.stopDebugging();
});

scenario('a server that dies comes back, with a message and the unsaved text', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await window.goTo(6, 14);
  await window.type(' litres++;');
  await window.errors(1);
  // The extension is installed beside the workspace, so this is the window's own server.
  const own = path.join(path.dirname(window.folder), 'extensions');
  const pid = execFileSync('pgrep', ['--oldest', '--full', `${own}/.*/fickle.mjs lsp`], { encoding: 'utf8' });
  process.kill(Number(pid), 'SIGKILL');
  await window.notification('is starting again').waitFor();
  await window.statusItem('Fickle: portable').waitFor();
  await window.hover(6, 17, /member-not-in-state/);
});

scenario('a native server that does not start gives way to the portable one', async (window) => {
  writeFiles(window.folder, { '.venv/bin/fickle': '#!/bin/sh\necho no such module >&2\nexit 1\n' });
  await window.command('Fickle: Restart Language Server');
  await window.notification('did not start, so the portable').waitFor();
  await window.statusItem('Fickle: portable').waitFor();
  assert.equal(await window.page.locator('.notification-toast .codicon-error').count(), 0);
  await window.errors(1);
  fs.rmSync(path.join(window.folder, '.venv'), { recursive: true });
});

scenario('a setting that names no program is an error', async (window) => {
  configure(window, { 'fickle.server.path': './absent' });
  await window.notification('is not an executable file').waitFor();
  configure(window, {});
  await window.statusItem('Fickle: portable').waitFor();
});

scenario('an installation that fails says what to do, and the server runs on', async (window) => {
  await window.command('Fickle: Install Bundled Language Server');
  await window.notification('Python 3.11 or later was not found').waitFor();
  await window.statusItem('Fickle: portable').waitFor();
});

scenario('the native server is installed, and takes over in the terminal too', async (window) => {
  configure(window, { 'fickle.server.path': './missing' });
  await window.notification('"./missing"').waitFor();
  configure(window, { 'fickle.server.python': path.resolve(FICKLE, '../python') });
  await window.statusItem('Fickle: portable').waitFor();
  await window.command('Fickle: Install Bundled Language Server');
  await window.statusItem('Fickle: native').waitFor({ timeout: 300_000 });
  await window.errors(1);
  await inTerminal(window, 'echo "[$FICKLE_SCRIPT]"; fickle --version', /\[\] fickle \d/);
});
