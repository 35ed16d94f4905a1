import * as vscode from 'vscode';

import type { Place, Wish } from '../../web/views/host';
import type { DataOf, FromPage, ViewName } from './webview/views';

/** A webview beside the editor that shows one of the views of web/views/. */
export class Panel<Name extends ViewName> implements vscode.Disposable {
  /** Where the sources that the view links to are opened. */
  sourceColumn: vscode.ViewColumn | undefined;
  onWish: ((wish: Wish) => void) | undefined;
  onClose: (() => void) | undefined;
  private panel: vscode.WebviewPanel | undefined;
  private data: DataOf<Name> | undefined;

  constructor(
    private readonly view: Name,
    private readonly extension: vscode.Uri,
  ) {}

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  open(title: string): void {
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.create(title);
  }

  /** Does nothing once the user has closed the panel. */
  update(title: string, data: DataOf<Name>): void {
    if (!this.panel) return;
    this.panel.title = title;
    this.data = data;
    this.send();
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(title: string): vscode.WebviewPanel {
    const assets = vscode.Uri.joinPath(this.extension, 'dist');
    const panel = vscode.window.createWebviewPanel(
      `fickle.${this.view}`,
      title,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: true, localResourceRoots: [assets] },
    );
    panel.onDidDispose(() => {
      this.panel = this.data = undefined;
      this.onClose?.();
    });
    panel.webview.onDidReceiveMessage((message: FromPage) => {
      if (message.kind === 'ready') this.send();
      else if (message.kind === 'reveal') void this.reveal(message.place, message.keepFocus);
      else this.onWish?.(message);
    });
    panel.webview.html = page(panel.webview, assets);
    return panel;
  }

  private send(): void {
    if (this.data) void this.panel?.webview.postMessage({ view: this.view, data: this.data });
  }

  private async reveal({ uri, range: { start, end } }: Place, preserveFocus = false): Promise<void> {
    await vscode.window.showTextDocument(vscode.Uri.parse(uri), {
      selection: new vscode.Range(start.line, start.character, end.line, end.character),
      preserveFocus,
      viewColumn: this.sourceColumn ?? vscode.ViewColumn.One,
    });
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
    <link rel="stylesheet" href="${asset('page.css')}">
  </head>
  <body><script src="${asset('page.js')}"></script></body>
</html>`;
}
