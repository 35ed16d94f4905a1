import * as vscode from 'vscode';

import { MANIFESTS, SOURCE_DOCUMENTS } from './languages';
import type { Server } from './server';

const PAUSE_MS = 300;

export function isSource(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SOURCE_DOCUMENTS, document) > 0;
}

/** Calls back after a pause in the edits, and when the server has started or stopped. */
export function onSourceEdits(server: Server, callback: () => void): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  const soon = () => {
    clearTimeout(timer);
    timer = setTimeout(callback, PAUSE_MS);
  };
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (isSource(document) || vscode.languages.match(MANIFESTS, document)) soon();
    }),
    server.onDidChange(soon),
    { dispose: () => clearTimeout(timer) },
  );
}

/** Whether running a program may read this document from disk. */
export function isProgramPart({ uri }: vscode.TextDocument): boolean {
  return uri.scheme === 'file' && /\.(fickle|statej|mcl|sharing)$|fickle\.toml$/i.test(uri.path);
}
