/** The project's files, each in an editor of its own, and all of them open in the language server. */

import { historyField } from '@codemirror/commands';
import { type LSPClient, LSPPlugin, Workspace, type WorkspaceFile } from '@codemirror/lsp-client';
import type { Extension, Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Location, Position, Range } from 'vscode-languageserver-protocol';
import { dialectOf, type Project, pathOf, uriOf } from '../project';

interface File extends WorkspaceFile {
  getView(): EditorView;
}

export type Change =
  /** Another project was opened. */
  | 'project'
  /** The user added, renamed or deleted a file. */
  | 'renewed'
  /** Either of those two. */
  | 'files'
  /** A file was edited. */
  | 'text'
  /** Another file is shown. */
  | 'front'
  /** The user changed an option. */
  | 'options'
  /** The options are those of another file. */
  | 'program'
  /** The project was opened or saved, or could not be saved. */
  | 'kept'
  /** The text in an editor has become higher or lower. */
  | 'height'
  | 'cursor'
  | 'problems';

/** The ways back that a project has. They outlive its editors, for as long as the page is open. */
export class Memory {
  /** The files that were deleted, with the latest last. */
  readonly deleted: { path: string; text: string }[] = [];
  private readonly closed: { path: string; text: string; history: unknown }[] = [];

  keepHistory(path: string, { state }: EditorView): void {
    this.closed.push({ path, text: state.doc.toString(), history: state.field(historyField) });
  }

  /** Gives an editor the undo history of the last one that was closed with this text, perhaps under another name. */
  takeHistory(path: string, text: string): Extension {
    const same = this.closed.filter((one) => one.text === text);
    const found = same.findLast((one) => one.path === path) ?? (text ? same.at(-1) : undefined);
    if (!found) return [];
    this.closed.splice(this.closed.indexOf(found), 1);
    return historyField.init(() => found.history);
  }
}

export function offsetOf(doc: Text, { line, character }: Position): number {
  if (line >= doc.lines) return doc.length;
  const { from, to } = doc.line(line + 1);
  return Math.min(from + character, to);
}

export const spanOf = (doc: Text, { start, end }: Range) => ({
  from: offsetOf(doc, start),
  to: offsetOf(doc, end),
});

export class Files extends Workspace {
  files: File[] = [];
  front = '';
  memory = new Memory();
  readonly views = new Map<string, EditorView>();
  private readonly events = new EventTarget();
  private version = 0;

  constructor(
    client: LSPClient,
    private readonly parent: HTMLElement,
    private readonly extensions: (path: string) => Extension,
  ) {
    super(client);
  }

  get view(): EditorView {
    return this.views.get(this.front) as EditorView;
  }

  get project(): Project {
    const texts = [...this.views].map(([path, view]) => [path, view.state.doc.toString()]);
    return { files: Object.fromEntries(texts), open: this.front };
  }

  on(changes: Change[], listener: () => void): void {
    for (const change of changes) this.events.addEventListener(change, listener);
  }

  announce(change: Change): void {
    this.events.dispatchEvent(new Event(change));
  }

  /**
   * Puts these files in place of the present ones. With a `memory` they are another project. Without one they are
   * the same project, and those of the same name keep their editors.
   */
  load({ files, open }: Project, memory?: Memory): void {
    const before = [...this.views.keys()];
    for (const [path, view] of this.views) {
      if (!memory && path in files) continue;
      this.memory.keepHistory(path, view);
      view.destroy();
      this.views.delete(path);
    }
    this.memory = memory ?? this.memory;
    for (const [path, text] of Object.entries(files))
      if (!this.views.has(path)) this.views.set(path, this.editor(path, text));
    this.front = open;
    this.announce('files');
    this.announce(memory ? 'project' : 'renewed');
    const changes = [...new Set([...before, ...this.views.keys()])].map((path) => ({
      uri: uriOf(path),
      type: !before.includes(path) ? 1 : this.views.has(path) ? 2 : 3,
    }));
    this.client.notification('workspace/didChangeWatchedFiles', { changes });
    this.show(open);
  }

  show(path: string): void {
    this.front = path;
    for (const [other, view] of this.views) view.dom.toggleAttribute('inert', other !== path);
    this.announce('front');
  }

  reveal({ uri, range }: Location, keepFocus = false): void {
    if (!this.views.has(pathOf(uri))) return;
    this.show(pathOf(uri));
    const { from, to } = spanOf(this.view.state.doc, range);
    const effects = EditorView.scrollIntoView(from, { y: 'center' });
    this.view.dispatch({ selection: { anchor: to, head: from }, effects });
    if (!keepFocus) this.view.focus();
  }

  /** Puts the cursor on a line of the file in front, counted from one, without taking the focus. */
  goToLine(line: number): void {
    const start = { line: line - 1, character: 0 };
    this.reveal({ uri: uriOf(this.front), range: { start, end: start } }, true);
  }

  /** Asks the server about the file in front, at the cursor. */
  async ask<Result>(method: string, more: object = {}): Promise<Result> {
    await this.client.initializing;
    this.client.sync();
    const position = LSPPlugin.get(this.view)?.toPosition(this.view.state.selection.main.head);
    return this.client.request(method, { textDocument: { uri: uriOf(this.front) }, position, ...more });
  }

  private editor(path: string, doc: string): EditorView {
    const extensions = [
      this.extensions(path),
      this.memory.takeHistory(path, doc),
      this.client.plugin(uriOf(path), dialectOf(path) ?? 'toml'),
      EditorView.contentAttributes.of({ 'aria-label': `The text of ${path}`, tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, selectionSet, geometryChanged }) => {
        if (geometryChanged) this.announce('height');
        if (docChanged) this.announce('text');
        if (docChanged || selectionSet) this.announce('cursor');
      }),
    ];
    return new EditorView({ doc, extensions, parent: this.parent });
  }

  syncFiles() {
    if (!this.client.serverCapabilities) return [];
    return this.files.flatMap((file) => {
      const plugin = LSPPlugin.get(file.getView());
      if (!plugin || plugin.unsyncedChanges.empty) return [];
      const update = { file, changes: plugin.unsyncedChanges, prevDoc: file.doc };
      file.doc = file.getView().state.doc;
      file.version = ++this.version;
      plugin.clear();
      return [update];
    });
  }

  openFile(uri: string, languageId: string, view: EditorView): void {
    const file = { uri, languageId, version: ++this.version, doc: view.state.doc, getView: () => view };
    this.files.push(file);
    if (this.client.serverCapabilities) this.client.didOpen(file);
  }

  closeFile(uri: string): void {
    this.files = this.files.filter((file) => file.uri !== uri);
    if (this.client.serverCapabilities) this.client.didClose(uri);
  }

  /** Files may come and go while a server loads, so it is told of those that are there when it is ready. */
  override connected(): void {
    this.client.initializing.then(() => {
      super.connected();
      this.client.sync();
    });
  }

  override async displayFile(uri: string): Promise<EditorView | null> {
    if (!this.views.has(pathOf(uri))) return null;
    this.show(pathOf(uri));
    this.view.focus();
    return this.view;
  }
}
