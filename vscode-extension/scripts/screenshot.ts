/** Takes the pictures in docs/images from the packaged extension, and draws its icon from the playground's. */
import * as fs from 'node:fs';
import * as path from 'node:path';

import { EXTENSION } from '../test/files';
import { launch } from '../test/vscode/launch';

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

const example = (name: string) => fs.readFileSync(path.join(EXTENSION, '../examples', name), 'utf8');

async function main() {
  const window = await launch({
    files: {
      'parcel.fickle': PROGRAM,
      'lock/buffer.statej': example('statej/buffer.statej'),
      'game/game.fickle': example('game.fickle'),
    },
    size: { width: 1000, height: 640 },
    scale: 2,
    settings: {
      'breadcrumbs.enabled': false,
      'editor.fontFamily': 'DejaVu Sans Mono',
      'editor.hover.above': false,
      'editor.lightbulb.enabled': 'off',
      'editor.occurrencesHighlight': 'off',
      'window.commandCenter': false,
      'window.title': '${activeEditorShort}',
      'workbench.colorTheme': 'Dark Modern',
    },
  });
  const take = (name: string) =>
    window.page.screenshot({ path: path.join(EXTENSION, `../docs/images/${name}.png`) });
  try {
    await window.open('parcel.fickle');
    await window.command('View: Toggle Primary Side Bar Visibility');
    await window.shows(/this: Delivered/);
    await window.hover(15, 34, /member-not-in-state/);
    await window.statusItem('this: Delivered').waitFor();
    await take('vscode');

    await window.press('Escape');
    await window.goTo(14, 16);
    await window.command('Fickle: Show Typing Derivation');
    await window.webview().locator('.conclusion.here').waitFor();
    await take('info');

    await window.command('View: Close All Editors');
    await window.open('lock/buffer.statej');
    await window.command('Fickle: Show Diagram');
    await window.webview().getByText('Class hierarchy').waitFor();
    await take('diagram');

    await window.command('View: Close All Editors');
    await window.open('game/game.fickle');
    await window.command('Fickle: Explore Without γ');
    await window.webview().locator('.causes [role=link]').first().click();
    await window
      .webview()
      .getByRole('treeitem', { name: /becomes|re-classifies|⇓/ })
      .last()
      .click();
    await take('trace');

    await window.command('View: Close All Editors');
    await window.open('game/game.fickle');
    await window.goTo(16, 5);
    await window.press('F9');
    await window.command('View: Show Run and Debug');
    await window.press('F5');
    await window.showsVariable(/this = Flying.*Gargoyle = -1/);
    await window.command('View: Toggle Panel Visibility');
    await window.errors(0);
    await take('debugger');

    await window.page.setViewportSize({ width: 128, height: 128 });
    await window.page.goto(`file://${path.join(EXTENSION, '../web/playground/icon.svg')}`);
    await window.page.screenshot({ path: path.join(EXTENSION, 'icons/extension.png'), omitBackground: true });
  } finally {
    await window.close();
  }
}

void main();
