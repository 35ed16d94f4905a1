import * as vscode from 'vscode';

import { MANIFESTS, SOURCE_DOCUMENTS } from './languages';

/** The extension is active in every window, for the terminal's sake. This resolves once one needs a server. */
export function serverIsNeeded(subscriptions: vscode.Disposable[]): Promise<void> {
  const isOurs = (document: vscode.TextDocument) =>
    vscode.languages.match([...SOURCE_DOCUMENTS, MANIFESTS], document) > 0;
  if (vscode.workspace.textDocuments.some(isOurs)) return Promise.resolve();
  return new Promise((resolve) => {
    subscriptions.push(vscode.workspace.onDidOpenTextDocument((document) => isOurs(document) && resolve()));
    void vscode.workspace.findFiles(MANIFESTS.pattern, undefined, 1).then((found) => found[0] && resolve());
  });
}
