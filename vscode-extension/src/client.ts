import * as path from 'node:path';
import * as vscode from 'vscode';
import { DidChangeConfigurationNotification, LanguageClient } from 'vscode-languageclient/node';

import { MANIFESTS, SOURCE_DOCUMENTS } from './languages';

export function createClient(executable: string, log: vscode.LogOutputChannel): LanguageClient {
  return new LanguageClient(
    'fickle',
    'Fickle',
    // The default folder is the workspace's, whose files could steer a launcher such as pyenv's.
    { command: executable, args: ['lsp'], options: { cwd: path.dirname(executable) } },
    {
      documentSelector: [...SOURCE_DOCUMENTS, MANIFESTS],
      initializationOptions: serverSettings,
      outputChannel: log,
    },
  );
}

export async function sendSettings(client: LanguageClient): Promise<void> {
  await client.sendNotification(DidChangeConfigurationNotification.type, {
    settings: { fickle: serverSettings() },
  });
}

function serverSettings(): object {
  return { inlayHints: vscode.workspace.getConfiguration('fickle').get('inlayHints') };
}
