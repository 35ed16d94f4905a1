/** What the panels beside the editor have in common. Their pages are in webview/. */
import * as vscode from 'vscode';

import type { Place } from '../../web/views/host';

export async function reveal(
  { uri, range: { start, end } }: Place,
  preserveFocus = false,
  viewColumn = vscode.ViewColumn.One,
): Promise<void> {
  const selection = new vscode.Range(start.line, start.character, end.line, end.character);
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), { selection, preserveFocus, viewColumn });
}

export function createWebview(
  name: 'exploration' | 'info',
  title: string,
  extension: vscode.Uri,
  viewColumn = vscode.ViewColumn.Beside,
  options: vscode.WebviewPanelOptions = {},
): vscode.WebviewPanel {
  const assets = vscode.Uri.joinPath(extension, 'dist');
  const panel = vscode.window.createWebviewPanel(
    `fickle.${name}`,
    title,
    { viewColumn, preserveFocus: true },
    { enableScripts: true, enableForms: true, localResourceRoots: [assets], ...options },
  );
  panel.webview.html = page(panel.webview, assets, `${name}.js`);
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
