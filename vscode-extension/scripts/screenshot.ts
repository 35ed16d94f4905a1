/** Takes the pictures in docs/images from the packaged extension, and draws its icon from the playground's. */
import * as fs from 'node:fs';
import * as path from 'node:path';

import { EXTENSION } from '../test/files';
import { launch } from '../test/vscode/launch';
import type { Window } from '../test/vscode/window';

const PROGRAM = `\
abstract root class Parcel {
  abstract void advance();
}
state class Delivered extends Parcel {
  String signature;
  void advance() { }
}
state class InTransit extends Parcel {
  String courier;

  void advance() {
    print("Handed over by " + courier);
    this⇓Delivered;
    signature := "left at the door";
    print("Thank you, " + this.courier);
  }
}
`;

function examples(...names: string[]): Record<string, string> {
  const read = (name: string) => fs.readFileSync(path.join(EXTENSION, '../examples', name), 'utf8');
  return Object.fromEntries(names.map((name) => [path.basename(name), read(name)]));
}

async function take(window: Window, name: string) {
  await window.page.locator('.notification-toast').first().waitFor({ state: 'hidden' });
  await window.page.screenshot({ path: path.join(EXTENSION, `../docs/images/${name}.png`) });
}

/** Each scene has the window to itself, and leaves no error behind in the status bar. */
async function scene(window: Window, files: Record<string, string>, play: (window: Window) => Promise<void>) {
  const folder = await window.openNew(files);
  await play(window);
  await window.press('Escape');
  await window.command('View: Close All Editors');
  fs.rmSync(folder, { recursive: true });
  await window.page.getByLabel('No Problems').first().waitFor();
}

async function parcel(window: Window) {
  await window.command('View: Toggle Primary Side Bar Visibility');
  await window.shows(/this: Delivered/);
  await window.hover(15, 34, /member-not-in-state.*Field of/);
  await window.statusItem('this: Delivered').waitFor();
  await take(window, 'vscode');

  await window.press('Escape');
  await window.goTo(14, 16);
  await window.command('Fickle: Show Typing Derivation');
  await window.webview().locator('.conclusion.here').waitFor();
  await take(window, 'info');
}

async function protocol(window: Window) {
  await window.pointAtError(/member-not-in-state.*Method of/);
  await take(window, 'protocol');
}

async function buffer(window: Window) {
  await window.command('Fickle: Show Diagram');
  await window.webview().getByText('Class hierarchy').waitFor();
  await take(window, 'diagram');
}

/** The steps of the walkthrough, and then a breakpoint. */
async function game(window: Window) {
  const view = window.webview();
  await window.shows(/this: Stone/);
  await take(window, 'game');

  await window.command('Fickle: Run Program');
  await window.page.locator('.output-view', { hasText: 'finished' }).waitFor();
  await window.goTo(24, 1);
  await take(window, 'run');
  await window.command('View: Toggle Panel Visibility');

  await window.goTo(3, 1);
  await window.command('Fickle: Explore Every Schedule');
  await view.locator('.verdict.ok').waitFor();
  await take(window, 'explore');

  await window.command('Fickle: Explore Without γ');
  await view.locator('.causes').waitFor();
  await view.getByRole('treeitem', { name: /becomes/ }).click();
  await take(window, 'trace');

  await window.command('View: Focus First Editor Group');
  await window.command('View: Close Editors in Other Groups');
  await window.command('Fickle: Debug Failing Schedule');
  await window.showsVariable(/this = Stone/);
  await take(window, 'replay');
  await window.stopDebugging();

  await window.goTo(16, 5);
  await window.press('F9', 'F5');
  await window.showsVariable(/this = Flying.*Gargoyle = -1/);
  await take(window, 'debugger');
  await window.stopDebugging();
}

async function main() {
  const window = await launch({
    size: { width: 1000, height: 640 },
    scale: 2,
    settings: {
      'breadcrumbs.enabled': false,
      'debug.internalConsoleOptions': 'neverOpen',
      'editor.fontFamily': 'DejaVu Sans Mono',
      'editor.hover.above': false,
      'editor.lightbulb.enabled': 'off',
      'editor.occurrencesHighlight': 'off',
      'editor.stickyScroll.enabled': false,
      'remote.autoForwardPorts': false,
      'window.commandCenter': false,
      'window.title': '${activeEditorShort}',
      'workbench.colorTheme': 'Dark Modern',
    },
  });
  try {
    await scene(window, { 'parcel.fickle': PROGRAM }, parcel);
    await scene(window, examples('protocol/wrong-client.fickle', 'protocol/cash-machine.fickle'), protocol);
    await scene(window, examples('statej/buffer.statej'), buffer);
    await scene(window, examples('game.fickle'), game);

    await window.page.setViewportSize({ width: 128, height: 128 });
    await window.page.goto(`file://${path.join(EXTENSION, '../web/playground/icon.svg')}`);
    await window.page.screenshot({ path: path.join(EXTENSION, 'icons/extension.png'), omitBackground: true });
  } finally {
    await window.close();
  }
}

void main();
