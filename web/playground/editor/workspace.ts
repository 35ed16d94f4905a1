/** The project's files, each in an editor of its own, and all of them open in the language server. */

import { type LSPClient, LSPPlugin, Workspace, type WorkspaceFile } from '@codemirror/lsp-client';
import type { Extension, Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Location, Position, Range } from 'vscode-languageserver-protocol';
import { dialectOf, type Project, pathOf, uriOf } from '../project';

interface File extends WorkspaceFile {
  getView(): EditorView;
}

/** `project`: all were replaced. `files`: one came or went. `text`: one was edited. `front`: another is shown. */
export type Change = 'project' | 'files' | 'text' | 'front' | 'cursor' | 'problems';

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

  /** Puts these files in place of the present ones. With `keep`, those of the same name keep their editors. */
  load({ files, open }: Project, keep = false): void {
    const before = [...this.views.keys()];
    for (const [path, view] of this.views) {
      if (keep && path in files) continue;
      view.destroy();
      this.views.delete(path);
    }
    for (const [path, text] of Object.entries(files))
      if (!this.views.has(path)) this.views.set(path, this.editor(path, text));
    this.front = open;
    this.announce('files');
    if (!keep) this.announce('project');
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
      this.client.plugin(uriOf(path), dialectOf(path) ?? 'toml'),
      EditorView.contentAttributes.of({ 'aria-label': `The text of ${path}` }),
      EditorView.updateListener.of(({ docChanged, selectionSet }) => {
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
