import * as vscode from 'vscode';

import { type Case, trialOf } from './cases';
import type { Server } from './server';
import { isProgramPart } from './sources';

export const DEBUGGABLE = new vscode.TestTag('debuggable');
const QUIET_MS = 300;

/** Keeps the Test Explorer's items up to date: one for each test's file, and below it one for each case. */
export class TestTree implements vscode.Disposable {
  private readonly listeners: vscode.Disposable;
  private readonly timers = new Map<string, NodeJS.Timeout>();

  constructor(
    private readonly controller: vscode.TestController,
    private readonly server: Server,
  ) {
    controller.resolveHandler = (file) => (file?.uri ? this.listCases(file.uri) : this.listTests());
    controller.refreshHandler = () => this.listTests();
    const relist = () => this.soon('all', () => this.listTests());
    const sources = vscode.workspace.createFileSystemWatcher('**/*.{fickle,statej,mcl,sharing,toml}');
    // A folder that is deleted or renamed gives one event, for the folder.
    const deletions = vscode.workspace.createFileSystemWatcher('**', true, true, false);
    this.listeners = vscode.Disposable.from(
      sources,
      sources.onDidCreate(relist),
      sources.onDidChange(relist),
      deletions,
      deletions.onDidDelete((uri) => this.files.some(({ id }) => id.startsWith(String(uri))) && relist()),
      server.onDidChange(relist),
      vscode.workspace.onDidChangeWorkspaceFolders(relist),
      vscode.workspace.onDidOpenTextDocument((document) => this.follow(document)),
      vscode.workspace.onDidCloseTextDocument((document) => isProgramPart(document) && relist()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.follow(document)),
    );
    relist();
  }

  get files(): vscode.TestItem[] {
    return itemsOf(this.controller.items);
  }

  async listTests(): Promise<void> {
    const uris = (await this.server.ask<string[]>('fickle/tests', {})).map((uri) => vscode.Uri.parse(uri));
    const listed = new Set(uris.map(String));
    for (const { id } of this.files) if (!listed.has(id)) this.controller.items.delete(id);
    const open = new Set(vscode.workspace.textDocuments.map(({ uri }) => String(uri)));
    // Listing cases may check a file, so that waits until somebody looks at it.
    const seen = uris.filter((uri) => this.fileAt(uri).children.size || open.has(String(uri)));
    for (const uri of seen) await this.listCases(uri);
  }

  /** Makes these the cases of a file, and gives their items. A case keeps its item and result when it moves. */
  setCases(file: vscode.TestItem, cases: Case[]): vscode.TestItem[] {
    const items = cases.map(({ name, line }, index) => {
      const id = `${name} #${cases.slice(0, index).filter((earlier) => earlier.name === name).length}`;
      const item = file.children.get(id) ?? this.controller.createTestItem(id, name, file.uri);
      item.range = new vscode.Range(line - 1, 0, line - 1, 0);
      item.tags = trialOf(name) ? file.tags : [];
      return item;
    });
    file.children.replace(items);
    return items;
  }

  dispose(): void {
    this.listeners.dispose();
    for (const timer of this.timers.values()) clearTimeout(timer);
  }

  private async listCases(uri: vscode.Uri): Promise<void> {
    const cases = await this.server.ask<Case[] | null>('fickle/cases', {
      textDocument: { uri: String(uri) },
    });
    if (cases) this.setCases(this.fileAt(uri), cases);
    else this.controller.items.delete(String(uri));
  }

  /** The item of a file, which is added if there is none. */
  private fileAt(uri: vscode.Uri): vscode.TestItem {
    const known = this.controller.items.get(String(uri));
    if (known) return known;
    const file = this.controller.createTestItem(String(uri), vscode.workspace.asRelativePath(uri), uri);
    file.canResolveChildren = true;
    file.tags = /\.sharing$/i.test(uri.path) ? [] : [DEBUGGABLE];
    this.controller.items.add(file);
    return file;
  }

  /** Typing in a file that is no test and has no mark sends no request. */
  private follow(document: vscode.TextDocument): void {
    const id = String(document.uri);
    if (isProgramPart(document) && (this.controller.items.get(id) || document.getText().includes('//~')))
      this.soon(id, () => this.listCases(document.uri));
  }

  /** Does some work once the events of one key have paused. It never starts the server. */
  private soon(key: string, work: () => Promise<void>): void {
    clearTimeout(this.timers.get(key));
    // A request fails if the server stops meanwhile, and its next start lists everything again.
    const start = () => void (this.server.client && work().catch(() => undefined));
    this.timers.set(key, setTimeout(start, QUIET_MS));
  }
}

export const itemsOf = (collection: vscode.TestItemCollection) => [...collection].map(([, item]) => item);
