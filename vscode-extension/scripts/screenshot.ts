/** Takes docs/images/vscode.png from the packaged extension. */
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

async function main() {
  const window = await launch({
    files: { 'parcel.fickle': PROGRAM },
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
  try {
    await window.open('parcel.fickle');
    await window.command('View: Toggle Primary Side Bar Visibility');
    await window.shows(/this: Delivered/);
    await window.hover(15, 34, /member-not-in-state/);
    await window.statusItem('this: Delivered').waitFor();
    await window.page.screenshot({ path: path.join(EXTENSION, '../docs/images/vscode.png') });
  } finally {
    await window.close();
  }
}

void main();
