/** The derivation of the body at the cursor, as a read-only LaTeX document that follows edits. */
import * as vscode from 'vscode';

import type { DerivationAnswer } from '../../web/views/derivation-types';
import type { Server } from './server';
import { onEdit } from './sources';

const SCHEME = 'fickle-document';
const PAUSE_MS = 300;

export function registerLatex(server: Server): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  const derive = (subject: object) =>
    server.ask<DerivationAnswer | null>('fickle/derivation', { ...subject, format: 'latex' });

  async function show(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const textDocument = { uri: editor?.document.uri.toString() };
    const { line, character } = editor?.selection.active ?? {};
    const name = editor && (await derive({ textDocument, position: { line, character } }))?.name;
    const advice = 'Put the cursor in a method with a body, or in the main program.';
    if (!name) return void vscode.window.showInformationMessage(advice);
    const query = JSON.stringify({ textDocument, name });
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `${name} derivation.tex`, query });
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }

  async function provideTextDocumentContent({ query }: vscode.Uri): Promise<string> {
    const subject = JSON.parse(query);
    return (await derive(subject))?.text ?? `There is no longer a ${subject.name}.`;
  }

  let timer: NodeJS.Timeout | undefined;
  function refreshSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      for (const { uri } of vscode.workspace.textDocuments) if (uri.scheme === SCHEME) changed.fire(uri);
    }, PAUSE_MS);
  }

  return vscode.Disposable.from(
    vscode.commands.registerCommand('fickle.showDerivationAsLatex', show),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      provideTextDocumentContent,
    }),
    onEdit(refreshSoon),
    server.onDidChange(() => server.client && refreshSoon()),
    changed,
  );
}
