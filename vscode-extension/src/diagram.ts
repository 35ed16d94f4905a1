import * as path from 'node:path';
import * as vscode from 'vscode';

import type { Graph } from '../../web/views/graph';
import { isSource, onSourceEdits } from './edits';
import { Panel } from './panel';
import type { Server } from './server';

/** The panel of diagrams. It follows the source file that was last in focus, and its edits. */
export class Diagram implements vscode.Disposable {
  private readonly panel: Panel<'diagram'>;
  private source: vscode.Uri | undefined;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    extension: vscode.Uri,
  ) {
    this.panel = new Panel('diagram', extension);
    this.subscriptions = vscode.Disposable.from(
      this.panel,
      onSourceEdits(server, () => void this.draw()),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor) && this.draw()),
    );
  }

  async show(): Promise<void> {
    this.follow(vscode.window.activeTextEditor);
    if (!this.source) return void vscode.window.showInformationMessage('Open a source file first.');
    this.panel.open('Diagram');
    await this.draw();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private follow(editor: vscode.TextEditor | undefined): boolean {
    if (!editor || !isSource(editor.document)) return false;
    this.source = editor.document.uri;
    this.panel.sourceColumn = editor.viewColumn;
    return true;
  }

  private async draw(): Promise<void> {
    const { panel, source } = this;
    const client = this.server.client;
    if (!panel.isOpen || !source) return;
    const textDocument = { uri: client?.code2ProtocolConverter.asUri(source) };
    const graphs = (await client?.sendRequest<Graph[]>('fickle/diagrams', { textDocument })) ?? [];
    if (this.source !== source) return;
    const otherwise = client
      ? 'This file has no classes to draw.'
      : 'The Fickle language server is not running.';
    panel.update(`Diagram of ${path.basename(source.path)}`, { graphs, otherwise });
  }
}
