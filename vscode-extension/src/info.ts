import * as path from 'node:path';
import * as vscode from 'vscode';

import type { Destination } from '../../web/views/info/panel';
import type { Server } from './server';
import { isSource, onEdit } from './sources';
import type { FromInfo, ToInfo, Wanted } from './webview/messages';
import { createWebview, reveal } from './webviews';

const PAUSE_MS = 120;

/** The panel that follows the cursor. Closed, it listens to nothing; hidden, it asks for nothing. */
export class InfoPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private editor: vscode.TextEditor | undefined;
  private destination: Destination | undefined;
  private isReady = false;
  private revision = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly server: Server,
    private readonly extension: vscode.Uri,
  ) {}

  show(destination: Destination): void {
    this.follow(vscode.window.activeTextEditor);
    if (!this.editor) return void vscode.window.showInformationMessage('Open a source file first.');
    this.destination = destination;
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.create();
    this.send();
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    // Its folds and the stepper's choices would be lost behind another tab.
    const panel = createWebview('info', 'Info', this.extension, vscode.ViewColumn.Beside, {
      retainContextWhenHidden: true,
    });
    const changed = () => {
      this.revision++;
      this.sendSoon();
    };
    const listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.window.onDidChangeTextEditorSelection(
        ({ textEditor }) => textEditor === vscode.window.activeTextEditor && this.follow(textEditor),
      ),
      onEdit(changed),
      this.server.onDidChange(changed),
      panel.onDidChangeViewState(() => this.sendSoon()),
      panel.webview.onDidReceiveMessage((message: FromInfo) => this.receive(message)),
    );
    panel.onDidDispose(() => {
      listeners.dispose();
      this.panel = this.editor = undefined;
      this.isReady = false;
    });
    return panel;
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!editor || !isSource(editor.document)) return;
    this.editor = editor;
    this.sendSoon();
  }

  private sendSoon(): void {
    clearTimeout(this.timer);
    if (this.panel?.visible) this.timer = setTimeout(() => this.send(), PAUSE_MS);
  }

  private send(): void {
    const { panel, editor, destination, revision } = this;
    if (!panel?.visible || !editor || !this.isReady) return;
    const { uri } = editor.document;
    const { line, character } = editor.selection.active;
    panel.title = `Info on ${path.basename(uri.path)}`;
    this.destination = undefined;
    const cursor = { uri: uri.toString(), position: { line, character }, revision };
    this.post({ kind: 'cursor', cursor, destination });
  }

  private post(message: ToInfo): void {
    void this.panel?.webview.postMessage(message);
  }

  private async receive(message: FromInfo): Promise<void> {
    if (message.kind === 'ready') {
      this.isReady = true;
      this.send();
    } else if (message.kind === 'reveal')
      await reveal(message.place, message.keepFocus, this.editor?.viewColumn);
    else {
      const { panel } = this;
      const answer = await this.fetch(message).then(
        (result) => ({ result }),
        (error: Error) => ({ error: error.message }),
      );
      if (panel === this.panel) this.post({ kind: 'answer', id: message.id, ...answer });
    }
  }

  private async fetch(wanted: Wanted): Promise<unknown> {
    if (wanted.kind === 'copy') return vscode.env.clipboard.writeText(wanted.text);
    return this.server.ask(wanted.method, wanted.params);
  }
}
