import * as path from 'node:path';
import * as vscode from 'vscode';

import { failuresOf } from '../../web/views/exploration';
import type { Findings } from '../../web/views/findings';
import type { Wish } from '../../web/views/host';
import type { Settings } from '../../web/views/options';
import { LAUNCH } from './debugger';
import { isProgramPart } from './edits';
import { Marks } from './marks';
import { Panel } from './panel';

interface Result {
  program: string;
  settings: Settings;
  findings: Findings;
}

/** The panel with what Explore last found, and its marks in the editors. */
export class ExplorationPanel implements vscode.Disposable {
  private readonly panel: Panel<'exploration'>;
  private readonly marks = new Marks();
  private readonly edits = vscode.workspace.onDidChangeTextDocument((event) => this.edited(event));
  private result: Result | undefined;
  private isOutdated = false;

  constructor(
    extension: vscode.Uri,
    private readonly explore: (program: vscode.Uri, settings: Settings) => void,
  ) {
    this.panel = new Panel('exploration', extension);
    this.panel.onWish = (wish) => this.grant(wish);
    this.panel.onClose = () => this.marks.show([]);
  }

  show(result: Result): void {
    this.result = result;
    // Sources were saved when the search began, so one that is not saved was edited during it.
    this.isOutdated = vscode.workspace.textDocuments.some((one) => one.isDirty && isProgramPart(one));
    const editor = vscode.window.visibleTextEditors.find(
      ({ document }) => document.uri.fsPath === result.program,
    );
    this.panel.sourceColumn = editor?.viewColumn;
    this.reopen();
    void vscode.commands.executeCommand('setContext', 'fickle.hasCounterexample', !!result.findings.schedule);
  }

  reopen(): void {
    if (!this.result) return;
    this.panel.open('Exploration');
    this.draw();
  }

  close(): void {
    this.panel.dispose();
  }

  /** Replays a failing schedule in the debugger. */
  async debug(index = 0): Promise<void> {
    const failure = this.result && failuresOf(this.result.findings)[index];
    if (!failure) return;
    // Or the debugger would open the source over the panel.
    const uri = vscode.Uri.file(this.result?.program ?? '');
    await vscode.window.showTextDocument(uri, {
      viewColumn: this.panel.sourceColumn ?? vscode.ViewColumn.One,
    });
    await vscode.commands.executeCommand('workbench.view.debug');
    const replay = { name: 'Failing schedule', program: uri.fsPath, schedule: failure.schedule };
    await vscode.debug.startDebugging(undefined, {
      ...LAUNCH,
      ...replay,
      internalConsoleOptions: 'neverOpen',
    });
  }

  dispose(): void {
    vscode.Disposable.from(this.panel, this.marks, this.edits).dispose();
  }

  private draw(): void {
    if (!this.result) return;
    const { program, settings, findings } = this.result;
    const { isOutdated } = this;
    const folder = vscode.Uri.file(path.dirname(program)).toString();
    this.marks.show([]);
    const data = { ...findings, settings, folder, isOutdated, canDebug: !isOutdated };
    this.panel.update(`Exploration of ${path.basename(program)}`, data);
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (this.isOutdated || !contentChanges.length || !isProgramPart(document)) return;
    this.isOutdated = true;
    this.draw();
  }

  private grant(wish: Wish): void {
    if (wish.kind === 'mark') this.marks.show(this.isOutdated ? [] : wish.marks);
    else if (wish.kind === 'debug') void this.debug(wish.failure);
    else if (this.result) this.explore(vscode.Uri.file(this.result.program), wish.settings);
  }
}
