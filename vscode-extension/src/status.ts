import * as vscode from 'vscode';
import {
  RequestType,
  type LanguageClient,
  type TextDocumentPositionParams,
} from 'vscode-languageclient/node';

import { LAUNCH } from './debugger';
import type { Server } from './server';
import { isSource, onEdit } from './sources';

const THIS_CLASS = new RequestType<TextDocumentPositionParams, { text: string } | null, void>(
  'fickle/thisClass',
);
const SETTLE_MS = 80;
const WHILE_DEBUGGING =
  'What the checker expects at the cursor. Variables shows the class that this has in the run.';

/** The status bar item: the class of `this` at the cursor. */
export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    'thisClass',
    vscode.StatusBarAlignment.Right,
    101,
  );
  private readonly listeners: vscode.Disposable[];
  private timer: NodeJS.Timeout | undefined;
  private pending: vscode.CancellationTokenSource | undefined;

  constructor(private readonly server: Server) {
    this.item.name = 'Fickle: Class of this';
    const schedule = () => this.schedule();
    this.listeners = [
      server.onDidChange(schedule),
      vscode.window.onDidChangeActiveTextEditor(schedule),
      vscode.window.onDidChangeTextEditorSelection(schedule),
      vscode.debug.onDidChangeActiveDebugSession(schedule),
      onEdit(schedule),
      // Fires when a buffer is given another language.
      vscode.workspace.onDidOpenTextDocument(schedule),
    ];
  }

  dispose(): void {
    this.cancel();
    vscode.Disposable.from(this.item, ...this.listeners).dispose();
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.pending?.cancel();
  }

  private schedule(): void {
    this.cancel();
    const { token } = (this.pending = new vscode.CancellationTokenSource());
    this.timer = setTimeout(() => void this.update(token), SETTLE_MS);
  }

  private async update(token: vscode.CancellationToken): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor || !isSource(editor.document)) return this.item.hide();
    const text = this.server.client && (await thisClass(this.server.client, editor, token));
    if (token.isCancellationRequested) return;
    if (!text) return this.item.hide();
    const isDebugging = vscode.debug.activeDebugSession?.type === LAUNCH.type;
    this.item.text = isDebugging ? `checker's view of ${text}` : text;
    this.item.tooltip = isDebugging ? WHILE_DEBUGGING : 'The class of this at the cursor';
    this.item.show();
  }
}

async function thisClass(client: LanguageClient, editor: vscode.TextEditor, token: vscode.CancellationToken) {
  const params = client.code2ProtocolConverter.asTextDocumentPositionParams(
    editor.document,
    editor.selection.active,
  );
  try {
    return (await client.sendRequest(THIS_CLASS, params, token))?.text;
  } catch (error) {
    if (!token.isCancellationRequested) client.outputChannel.warn(`${THIS_CLASS.method} failed: ${error}`);
    return undefined;
  }
}
