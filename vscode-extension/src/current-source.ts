import * as vscode from 'vscode';

import { isSource } from './edits';

let latest: vscode.TextDocument | undefined;

export function followSources(): vscode.Disposable {
  const note = (editor?: vscode.TextEditor) => {
    if (editor && isSource(editor.document)) latest = editor.document;
  };
  note(vscode.window.activeTextEditor);
  return vscode.window.onDidChangeActiveTextEditor(note);
}

/** The source that the user means: the last to have had the focus, which a panel or `launch.json` may have now. */
export function currentSource(): vscode.Uri | undefined {
  if (latest && !latest.isClosed) return latest.uri;
  return vscode.window.visibleTextEditors.find(({ document }) => isSource(document))?.document.uri;
}

/** The path of a source, or else a message that says what to do. */
export function pathOf(uri: vscode.Uri | undefined): string | undefined {
  if (uri?.scheme === 'file') return uri.fsPath;
  const advice = uri ? 'Save the program to a file first.' : 'Open the file with the main program first.';
  void vscode.window.showErrorMessage(advice);
  return undefined;
}
