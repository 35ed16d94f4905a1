import * as path from 'node:path';
import * as vscode from 'vscode';

import { failuresOf } from '../../web/views/exploration';
import type { Findings } from '../../web/views/findings';
import type { Insertion } from '../../web/views/host';
import type { Settings } from '../../web/views/options';
import { isSourceOf } from '../../web/views/places';
import type { Trial } from '../../web/views/trials';
import { LAUNCH } from './debugger';
import { Marks, positionIn } from './marks';
import { isProgramPart } from './sources';
import type { FromExploration, ToExploration } from './webview/messages';
import { createWebview, reveal } from './webviews';

interface Result {
  program: string;
  settings: Settings;
  trials: Trial[];
  findings: Findings;
}

/** The panel with what Explore last found, and its marks in the editors. */
export class ExplorationPanel implements vscode.Disposable {
  private readonly marks = new Marks();
  private readonly edits = vscode.workspace.onDidChangeTextDocument((event) => this.edited(event));
  private panel: vscode.WebviewPanel | undefined;
  /** Where the sources that the panel links to are opened. */
  private sourceColumn: vscode.ViewColumn | undefined;
  private result: Result | undefined;
  private isOutdated = false;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly explore: (program: vscode.Uri, settings: Settings) => void,
  ) {}

  show(result: Result): void {
    this.result = result;
    // Sources were saved when the search began, so one that is not saved was edited during it.
    this.isOutdated = vscode.workspace.textDocuments.some((one) => one.isDirty && this.dependsOn(one));
    const editor = vscode.window.visibleTextEditors.find(
      ({ document }) => document.uri.fsPath === result.program,
    );
    this.sourceColumn = editor?.viewColumn;
    this.reopen();
    void vscode.commands.executeCommand('setContext', 'fickle.hasCounterexample', !!result.findings.schedule);
  }

  reopen(): void {
    if (!this.result) return;
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.create();
    this.draw();
  }

  close(): void {
    this.panel?.dispose();
  }

  /** Replays a failing schedule in the debugger. */
  async debug(index = 0): Promise<void> {
    if (!this.result) return;
    const failure = failuresOf(this.result.findings)[index];
    if (!failure) return;
    const uri = vscode.Uri.file(this.result.program);
    // Or the debugger would open the source over the panel.
    await vscode.window.showTextDocument(uri, { viewColumn: this.sourceColumn ?? vscode.ViewColumn.One });
    await vscode.commands.executeCommand('workbench.view.debug');
    const replay = { name: 'Failing schedule', program: uri.fsPath, schedule: failure.schedule };
    await vscode.debug.startDebugging(undefined, {
      ...LAUNCH,
      ...replay,
      internalConsoleOptions: 'neverOpen',
    });
  }

  dispose(): void {
    this.close();
    vscode.Disposable.from(this.marks, this.edits).dispose();
  }

  private create(): vscode.WebviewPanel {
    // Beside the source, which need not have the focus, or a click on a step would cover the panel.
    const column = this.sourceColumn && this.sourceColumn + 1;
    const panel = createWebview('exploration', 'Exploration', this.extension, column);
    panel.webview.onDidReceiveMessage((message) => this.receive(message));
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.marks.show([]);
    });
    return panel;
  }

  private draw(): void {
    if (!this.result || !this.panel) return;
    const { program, settings, trials, findings } = this.result;
    const folder = vscode.Uri.file(path.dirname(program)).toString();
    const data: ToExploration = {
      ...findings,
      settings,
      trials,
      program,
      folder,
      isOutdated: this.isOutdated,
    };
    this.marks.show([]);
    this.panel.title = `Exploration of ${path.basename(program)}`;
    void this.panel.webview.postMessage(data);
  }

  /** Whether a document is one of the explored program's files. An older `fickle` does not list them. */
  private dependsOn(document: vscode.TextDocument): boolean {
    if (!this.result || !isProgramPart(document)) return false;
    const { program, findings } = this.result;
    const isDocument = (file: string) =>
      !path.relative(path.resolve(program, '..', file), document.uri.fsPath);
    return findings.files?.some(isDocument) ?? true;
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (this.isOutdated || !contentChanges.length || !this.dependsOn(document)) return;
    this.isOutdated = true;
    this.draw();
  }

  private async insert({ place, source, text }: Insertion): Promise<void> {
    const { result } = this;
    if (!result || this.isOutdated) return;
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(place.uri));
    const position = document.validatePosition(positionIn(document, place.range.start));
    // A file that was not open may have changed on disk unnoticed.
    if (!isSourceOf(document.lineAt(position).text, source)) {
      this.isOutdated = true;
      return this.draw();
    }
    const edit = new vscode.WorkspaceEdit();
    edit.insert(document.uri, position, text);
    if (!(await vscode.workspace.applyEdit(edit))) return;
    await reveal(place, true, this.sourceColumn);
    this.explore(vscode.Uri.file(result.program), result.settings);
  }

  private receive(message: FromExploration): void {
    if (message.kind === 'ready') this.draw();
    else if (message.kind === 'reveal') void reveal(message.place, message.keepFocus, this.sourceColumn);
    else if (message.kind === 'mark') this.marks.show(this.isOutdated ? [] : message.marks);
    else if (message.kind === 'debug') void this.debug(message.failure);
    else if (message.kind === 'insert') void this.insert(message);
    else if (this.result) this.explore(vscode.Uri.file(this.result.program), message.settings);
  }
}
