import * as vscode from 'vscode';

import { onSourceEdits } from './edits';
import type { Server } from './server';

/** A kind of read-only document about the code at the cursor. */
export interface Kind {
  request: string;
  parameters?: object;
  /** After the subject's name. Its extension gives the document's language. */
  suffix: string;
  /** What to say if there is no subject at the cursor. */
  advice: string;
}

export const DERIVATION_AS_LATEX: Kind = {
  request: 'fickle/derivation',
  parameters: { format: 'latex' },
  suffix: ' derivation.tex',
  advice: 'Put the cursor in a method with a body, or in the main program.',
};

interface Answer {
  name: string;
  text: string;
}

const SCHEME = 'fickle-document';

/** It opens rendered, through `workbench.editorAssociations` in package.json. */
export function explanationOf(code?: string): vscode.Uri {
  const query = JSON.stringify(['fickle/explanation', { code }]);
  return vscode.Uri.from({ scheme: SCHEME, path: `/codes/${code ?? 'index'}.md`, query });
}

export function isExplanation({ scheme, path }: vscode.Uri): boolean {
  return scheme === SCHEME && path.startsWith('/codes/');
}

/** Shows such documents beside the code, and keeps them up to date as it is edited. */
export class Documents implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      onSourceEdits(server, () => this.refresh()),
    );
  }

  async show(kind: Kind): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const client = this.server.client;
    if (!client) return void vscode.window.showErrorMessage('The Fickle language server is not running.');
    const at =
      editor &&
      client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active);
    const answer =
      at && (await client.sendRequest<Answer | null>(kind.request, { ...kind.parameters, ...at }));
    if (!answer) return void vscode.window.showInformationMessage(kind.advice);
    const parameters = { ...kind.parameters, textDocument: at.textDocument, name: answer.name };
    const query = JSON.stringify([kind.request, parameters]);
    const uri = vscode.Uri.from({ scheme: SCHEME, path: answer.name + kind.suffix, query });
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }

  /** Renders what a diagnostic's code means. Without a code, it lists them all. */
  async explain(code?: string): Promise<void> {
    if (!this.server.client)
      return void vscode.window.showErrorMessage('The Fickle language server is not running.');
    await vscode.commands.executeCommand('vscode.open', explanationOf(code));
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const [request, parameters] = JSON.parse(uri.query) as [string, { name: string }];
    if (!this.server.client) return 'The Fickle language server is not running.';
    const answer = await this.server.client.sendRequest<Answer | null>(request, parameters);
    return answer?.text ?? `There is no longer a ${parameters.name}.`;
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.changed.dispose();
  }

  private refresh(): void {
    for (const { uri } of vscode.workspace.textDocuments) if (uri.scheme === SCHEME) this.changed.fire(uri);
  }
}
