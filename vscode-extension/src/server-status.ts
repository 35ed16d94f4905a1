import * as vscode from 'vscode';

import type { Server } from './server';
import { isSource } from './sources';

/** The status bar item that says which `fickle` is in use, or that the server is not running. */
export function showServerStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('server', vscode.StatusBarAlignment.Right, 100.9);
  item.name = 'Fickle: Server';
  const update = () => {
    const editor = vscode.window.activeTextEditor;
    Object.assign(item, appearance(server));
    if (editor && isSource(editor.document)) item.show();
    else item.hide();
  };
  return vscode.Disposable.from(
    item,
    server.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    // Fires when a buffer is given another language.
    vscode.workspace.onDidOpenTextDocument(update),
  );
}

function appearance({ isDown, client }: Server): { text: string; tooltip: string; command: string } {
  const command = 'fickle.showLog';
  if (isDown) {
    const tooltip = 'The language server is not running. Click to start it.';
    return { text: '$(warning) Fickle', tooltip, command: 'fickle.restartServer' };
  }
  if (!client)
    return { text: '$(loading~spin) Fickle', tooltip: 'The language server is starting.', command };
  if (!client.command.script) return { text: 'Fickle: native', tooltip: client.command.program, command };
  const tooltip =
    'The portable build that comes with the extension. ' +
    'If you have Python and a C compiler, "Fickle: Install Bundled Language Server" gives a faster one.';
  return { text: 'Fickle: portable', tooltip, command };
}
