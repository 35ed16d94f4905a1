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
    // Beside the source, which need not have the focus, or a click on a step would cover the panel.
    const column = this.sourceColumn && this.sourceColumn + 1;
    const panel = createWebview(this.view, title, this.extension, 'page.js', {}, column);
    panel.onDidDispose(() => {
      this.panel = this.data = undefined;
      this.onClose?.();
    });
    panel.webview.onDidReceiveMessage((message: FromPage) => {
      if (message.kind === 'ready') this.send();
      else if (message.kind === 'reveal') void reveal(message.place, message.keepFocus, this.sourceColumn);
      else this.onWish?.(message);
    });
    return panel;
  }

  private send(): void {
    if (this.data) void this.panel?.webview.postMessage({ view: this.view, data: this.data });
  }
}

export async function reveal(
  { uri, range: { start, end } }: Place,
  preserveFocus = false,
  viewColumn = vscode.ViewColumn.One,
): Promise<void> {
  const selection = new vscode.Range(start.line, start.character, end.line, end.character);
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), { selection, preserveFocus, viewColumn });
}

export function createWebview(
  name: string,
  title: string,
  extension: vscode.Uri,
  script: string,
  options: vscode.WebviewPanelOptions = {},
  viewColumn = vscode.ViewColumn.Beside,
): vscode.WebviewPanel {
  const assets = vscode.Uri.joinPath(extension, 'dist');
  const panel = vscode.window.createWebviewPanel(
    `fickle.${name}`,
    title,
    { viewColumn, preserveFocus: true },
    { enableScripts: true, enableForms: true, localResourceRoots: [assets], ...options },
  );
  panel.webview.html = page(panel.webview, assets, script);
  return panel;
}

/** It may load its own script and style, and nothing else. */
function page(webview: vscode.Webview, assets: vscode.Uri, script: string): string {
  const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name));
  const policy = `default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource}`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${asset('page.css')}">
  </head>
  <body><script src="${asset(script)}"></script></body>
</html>`;
}
