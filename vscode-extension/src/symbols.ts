/** Backslash abbreviations for the symbols that keyboards lack: converted as they are typed, or picked from a list. */
import * as vscode from 'vscode';

import { abbreviationBefore, SYMBOLS } from '../../web/views/symbols';

const STOP = '#{}';
const SUGGEST = 'editor.action.triggerSuggest';
/** A list that counts as asked for would take the Enter after a name that has been typed in full. */
const AS_IF_TYPED = { auto: true };

export function registerSymbolInput(): vscode.Disposable {
  let queue = Promise.resolve();
  return vscode.Disposable.from(
    vscode.languages.registerCompletionItemProvider('fickle', { provideCompletionItems }, '\\'),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
      const editor = vscode.window.activeTextEditor;
      // Undo, redo and pasting convert nothing.
      if (editor?.document !== document || document.languageId !== 'fickle' || reason) return;
      for (const { range, text } of contentChanges) {
        const typed = /^(\s+|.|\(\)|\[\]|\{\}|"")$/.test(text) && finishedBy(text, document, range.start);
        if (typed) queue = queue.then(() => convert(editor, typed)).catch(() => undefined);
      }
    }),
  );
}

interface Typed {
  name: string;
  line: number;
  /** With its backslash, and with the space that ended it. */
  text: string;
}

function finishedBy(key: string, document: vscode.TextDocument, at: vscode.Position): Typed | undefined {
  const word = abbreviationBefore(document.lineAt(at.line).text.slice(0, at.character));
  const name = word === '' ? key : word;
  if (!name || !SYMBOLS.has(name)) return undefined;
  return { name, line: at.line, text: `\\${name}${word && key === ' ' ? key : ''}` };
}

/** An edit is refused if a key was pressed meanwhile, so this tries until the abbreviation is gone. */
async function convert(editor: vscode.TextEditor, { name, line, text }: Typed): Promise<void> {
  const { document } = editor;
  for (let tries = 0; tries < 100; tries++) {
    const source = document.lineAt(line).text;
    const start = [...source.matchAll(/\\/g)].findLast(
      ({ index }) => source.startsWith(text, index) && abbreviationBefore(source.slice(0, index + 1)) === '',
    )?.index;
    if (start === undefined) return;
    const typed = new vscode.Range(line, start, line, start + text.length);
    const range = withCloser(document, name, typed);
    const [opening = '', ...rest] = (SYMBOLS.get(name) ?? '').split(STOP);
    const isAtCursor = editor.selections.length === 1 && editor.selection.active.isEqual(typed.end);
    // One who has typed on is already inside the brackets, which a closer here would cut short.
    const replacement = rest.length > 1 ? opening + rest.join('') : opening;
    const isDone = isAtCursor
      ? await editor.insertSnippet(snippetOf(name), range)
      : await editor.edit((edit) => edit.replace(range, replacement));
    if (!isDone) continue;
    // For one who has typed on, the list would open somewhere else.
    if (name === 'down' && isAtCursor) await vscode.commands.executeCommand(SUGGEST, AS_IF_TYPED);
    return;
  }
}

function provideCompletionItems(document: vscode.TextDocument, position: vscode.Position) {
  const word = abbreviationBefore(document.lineAt(position).text.slice(0, position.character));
  if (word === undefined) return [];
  const typed = new vscode.Range(position.translate(0, -word.length - 1), position);
  return [...SYMBOLS]
    .filter(([name]) => name.length > 1)
    .map(
      ([name, template]): vscode.CompletionItem => ({
        label: { label: `\\${name}`, detail: `  ${template.replaceAll(STOP, '')}` },
        kind: vscode.CompletionItemKind.Operator,
        insertText: snippetOf(name),
        range: withCloser(document, name, typed),
        command:
          name === 'down'
            ? { command: SUGGEST, title: 'Offer the states', arguments: [AS_IF_TYPED] }
            : undefined,
      }),
    );
}

/** A `⟩` that came with its `⟨` is typed over. */
function withCloser(document: vscode.TextDocument, name: string, typed: vscode.Range): vscode.Range {
  const isThere = SYMBOLS.get(name) === '⟩' && document.lineAt(typed.end).text[typed.end.character] === '⟩';
  return isThere ? typed.with({ end: typed.end.translate(0, 1) }) : typed;
}

function snippetOf(name: string): vscode.SnippetString {
  const snippet = new vscode.SnippetString();
  for (const [index, text] of (SYMBOLS.get(name) ?? '').split(STOP).entries()) {
    if (index) snippet.appendTabstop();
    snippet.appendText(text);
  }
  return snippet;
}
