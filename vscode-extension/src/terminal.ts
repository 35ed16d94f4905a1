import * as path from 'node:path';
import * as vscode from 'vscode';

import type { Command } from './command';

/**
 * Makes `fickle` in new terminals mean `command`, through the launchers in bin/. They read its paths from
 * variables, since a batch file cannot hold every path: its encoding is the console's.
 */
export function offerInTerminal(context: vscode.ExtensionContext, command: Command): void {
  const variables = context.environmentVariableCollection;
  variables.description = 'Provides the `fickle` command';
  variables.replace('FICKLE_PROGRAM', command.program);
  variables.replace('FICKLE_SCRIPT', command.script ?? '');
  variables.prepend('PATH', context.asAbsolutePath('bin') + path.delimiter, {
    applyAtProcessCreation: true,
    // A login shell may set PATH anew. Git Bash, though, converts a Windows path only as it starts.
    applyAtShellIntegration: process.platform !== 'win32',
  });
  // cmd.exe forgets a current folder on a network share, so the launcher falls back on the workspace's.
  for (const workspaceFolder of vscode.workspace.workspaceFolders ?? []) {
    const folder = workspaceFolder.uri.fsPath;
    if (folder.startsWith('\\\\')) variables.getScoped({ workspaceFolder }).replace('FICKLE_SHARE', folder);
  }
}
