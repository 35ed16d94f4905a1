import * as path from 'node:path';
import * as vscode from 'vscode';
import type { Location } from 'vscode-languageclient/node';

import { isSource, onSourceEdits } from './edits';
import type { Server } from './server';
import type { Drawing, Graph } from './webview/graph';

/** The panel of diagrams. It follows the source file that was last in focus, and its edits. */
export class Diagram implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private source: { uri: vscode.Uri; column: vscode.ViewColumn | undefined } | undefined;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly extension: vscode.Uri,
  ) {
    this.subscriptions = vscode.Disposable.from(
      onSourceEdits(server, () => void this.draw()),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
    );
  }

  show(): void {
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    this.follow(vscode.window.activeTextEditor);
    if (!this.source) return void vscode.window.showInformationMessage('Open a source file first.');
    if (this.panel) return this.panel.reveal(undefined, true);
    const assets = vscode.Uri.joinPath(this.extension, 'dist');
    const options = { enableScripts: true, localResourceRoots: [assets] };
    const panel = (this.panel = vscode.window.createWebviewPanel(
      'fickle.diagram',
      'Diagram',
      beside,
      options,
    ));
    panel.onDidDispose(() => (this.panel = undefined));
    // The page says that it is ready each time it is loaded, which is whenever it comes into view.
    panel.webview.onDidReceiveMessage((message: Location | 'ready') =>
      message === 'ready' ? this.draw() : this.jump(message),
    );
    panel.webview.html = page(panel.webview, assets);
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.panel?.dispose();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || !isSource(editor.document)) return;
    this.source = { uri: editor.document.uri, column: editor.viewColumn };
    void this.draw();
  }

  private async draw(): Promise<void> {
    const { panel, source } = this;
    const client = this.server.client;
    if (!panel || !source) return;
    const textDocument = { uri: client?.code2ProtocolConverter.asUri(source.uri) };
    const graphs = (await client?.sendRequest<Graph[]>('fickle/diagrams', { textDocument })) ?? [];
    if (this.panel !== panel || this.source !== source) return;
    const otherwise = client
      ? 'This file has no classes to draw.'
      : 'The Fickle language server is not running.';
    panel.title = `Diagram of ${path.basename(source.uri.path)}`;
    await panel.webview.postMessage({ graphs, otherwise } satisfies Drawing);
  }

  private async jump(target: Location): Promise<void> {
    const location = this.server.client?.protocol2CodeConverter.asLocation(target);
    if (!location) return;
    const viewColumn = this.source?.column ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(location.uri, { selection: location.range, viewColumn });
  }
}

/** It may load its own script and style, and nothing else. */
function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name));
  const policy = `default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource}`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${asset('diagram.css')}">
  </head>
  <body><main></main><script src="${asset('diagram.js')}"></script></body>
</html>`;
}
