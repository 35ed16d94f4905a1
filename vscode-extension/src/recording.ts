/** Writes what a program does at present into its file, as marks. A child process finds that out. */
import * as path from 'node:path';
import * as vscode from 'vscode';

import { currentSource, pathOf, saveProgramParts } from './sources';
import type { Toolchain } from './toolchain';

export const RECORD_MARKS = 'fickle.recordMarks';

export async function recordMarks(toolchain: Toolchain, given?: string | vscode.Uri): Promise<void> {
  const file = pathOf(typeof given === 'string' ? vscode.Uri.parse(given) : (given ?? currentSource()));
  if (!file) return;
  const abort = new AbortController();
  const title = `Recording what ${path.basename(file)} does`;
  const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
  try {
    await vscode.window.withProgress(options, (_, token) => {
      token.onCancellationRequested(() => abort.abort());
      return record(toolchain, file, abort.signal);
    });
  } catch (error) {
    const reason = (error as Error).message.replaceAll('`', '"');
    if (!abort.signal.aborted) void vscode.window.showErrorMessage(`No marks were recorded: ${reason}`);
  }
}

async function record(toolchain: Toolchain, file: string, signal: AbortSignal): Promise<void> {
  const document = await vscode.workspace.openTextDocument(file);
  if (!(await saveProgramParts())) throw new Error('an edited file could not be saved.');
  const { version } = document;
  const finished = await toolchain.run(['test', '--record', file], { cwd: path.dirname(file), signal });
  if (finished.status !== 0) {
    const complaint = finished.stderr.trim().split('\n').at(-1);
    throw new Error(complaint?.replace(/^fickle: error: /, '') || 'the process has died.');
  }
  if (document.isDirty || document.version !== version) throw new Error('the file was edited meanwhile.');
  const edit = editTo(document, finished.stdout);
  if (!edit) void vscode.window.showInformationMessage('The marks already say what the program does.');
  else if (!(await vscode.workspace.applyEdit(edit))) throw new Error('the file could not be edited.');
}

/** The edit that gives a document a new text, and leaves alone the lines at both ends that stay the same. */
function editTo(document: vscode.TextDocument, text: string): vscode.WorkspaceEdit | undefined {
  const linesOf = (whole: string) => whole.replace(/\r\n?/g, '\n').split(/(?<=\n)/);
  const [old, lines] = [linesOf(document.getText()), linesOf(text)];
  let start = 0;
  while (start < old.length && old[start] === lines[start]) start++;
  if (start === old.length && start === lines.length) return undefined;
  while (Math.min(old.length, lines.length) > start && old.at(-1) === lines.at(-1)) {
    old.pop();
    lines.pop();
  }
  const edit = new vscode.WorkspaceEdit();
  const range = document.validateRange(new vscode.Range(start, 0, old.length, 0));
  edit.replace(document.uri, range, lines.slice(start).join(''));
  return edit;
}
