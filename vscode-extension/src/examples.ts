/** The examples that come with the extension. Each opens as a copy, in a folder that outlives the extension. */
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';

import type { Example } from '../../web/playground/tools/gallery';

export class Examples {
  constructor(private readonly extension: vscode.Uri) {}

  async choose(): Promise<void> {
    const items = this.all().flatMap((example, index, all) => {
      const comment = /^(\/\/.*\n)*/.exec(example.files[example.open] ?? '')?.[0];
      const detail = comment?.replace(/\s*^\/\/\s*/gm, ' ').trim();
      const heading = { label: example.group, kind: vscode.QuickPickItemKind.Separator, example };
      const item = { label: example.title, detail, example };
      return example.group === all[index - 1]?.group ? [item] : [heading, item];
    });
    const placeHolder = 'Choose an example. It opens as a copy that you may edit.';
    const example = (await vscode.window.showQuickPick(items, { placeHolder, matchOnDetail: true }))?.example;
    if (!example) return;
    let copy: string | undefined = folderOf(example, 1);
    if (!canHold(copy, example)) {
      const choices = [
        { label: 'Open my edited copy', description: copy },
        { label: 'Open an unedited copy', description: uneditedFolder(example) },
      ];
      copy = (await vscode.window.showQuickPick(choices))?.description;
    }
    if (copy) await vscode.window.showTextDocument(write(example, copy), { preview: false });
  }

  /** The main file of an unedited copy. */
  unedited(title: string): vscode.Uri {
    const example = this.all().find((one) => one.title.startsWith(title));
    if (!example) throw new Error(`There is no example called ${title}.`);
    return write(example, uneditedFolder(example));
  }

  private all(): Example[] {
    return JSON.parse(fs.readFileSync(path.join(this.extension.fsPath, 'bundled/examples.json'), 'utf8'));
  }
}

function folderOf({ title }: Example, copy: number): string {
  const name = title.replace(/,.*/, '').replace(/\W+/g, '-');
  return path.join(os.homedir(), 'Fickle Examples', copy > 1 ? `${name}-${copy}` : name);
}

/** Whether each of the example's files is absent from a folder, or is there unchanged. */
function canHold(folder: string, { files }: Example): boolean {
  return Object.entries(files).every(([name, text]) => {
    const file = path.join(folder, name);
    const { fsPath } = vscode.Uri.file(file);
    if (vscode.workspace.textDocuments.some((one) => one.isDirty && one.uri.fsPath === fsPath)) return false;
    return !fs.existsSync(file) || fs.readFileSync(file, 'utf8') === text;
  });
}

function uneditedFolder(example: Example): string {
  let copy = 1;
  while (!canHold(folderOf(example, copy), example)) copy++;
  return folderOf(example, copy);
}

/** Writes the files that are missing, and gives the main one. */
function write({ files, open }: Example, folder: string): vscode.Uri {
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (!fs.existsSync(file)) fs.writeFileSync(file, text);
  }
  return vscode.Uri.file(path.join(folder, open));
}
