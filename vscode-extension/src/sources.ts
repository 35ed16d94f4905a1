/** Which documents are ours, and which of them the user means. */
import * as vscode from 'vscode';

import { MANIFESTS, SOURCE_DOCUMENTS } from './languages';

export function isSource(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SOURCE_DOCUMENTS, document) > 0;
}

/** Whether running a program may read this document from disk. */
export function isProgramPart({ uri }: vscode.TextDocument): boolean {
  return uri.scheme === 'file' && /\.(fickle|statej|mcl|sharing)$|fickle\.toml$/i.test(uri.path);
}

export const SOURCE_FILES = '**/*.{fickle,statej,mcl,sharing}';

export const unsavedProgramParts = () =>
  vscode.workspace.textDocuments.filter((one) => one.isDirty && isProgramPart(one));

/** Saves what a command may read from disk, and tells whether all of it was saved. */
export async function saveProgramParts(): Promise<boolean> {
  const save = async () =>
    (await Promise.all(unsavedProgramParts().map((document) => document.save()))).every(Boolean);
  // As a test starts, VS Code saves too, which cancels a save that is under way. So there is a second try.
  return (await save()) || (await save()) || !unsavedProgramParts().length;
}

const isOurs = (document: vscode.TextDocument) => isSource(document) || isProgramPart(document);

export function onEdit(callback: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length && isOurs(document)) callback();
  });
}

/** Calls back whenever there proves to be something to check: an open document, or a project in the workspace. */
export function onSourceFound(callback: () => void): vscode.Disposable {
  if (vscode.workspace.textDocuments.some(isOurs)) callback();
  else void vscode.workspace.findFiles(MANIFESTS.pattern, undefined, 1).then(([one]) => one && callback());
  return vscode.workspace.onDidOpenTextDocument((document) => isOurs(document) && callback());
}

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
