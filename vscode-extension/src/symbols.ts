/** Typing a backslash offers the symbols that keyboards lack. */
import * as vscode from 'vscode';

const SYMBOLS = [
  { name: 'down', label: '⇓', snippet: '⇓' },
  { name: 'effect', label: '⟨{}, {}⟩', snippet: '⟨{$1}, {$2}⟩' },
  { name: 'langle', label: '⟨', snippet: '⟨' },
  { name: 'rangle', label: '⟩', snippet: '⟩' },
];

export function registerSymbolInput(): vscode.Disposable {
  return vscode.languages.registerCompletionItemProvider('fickle', { provideCompletionItems }, '\\');
}

function provideCompletionItems(document: vscode.TextDocument, position: vscode.Position) {
  const before = document.lineAt(position).text.slice(0, position.character);
  const typed = /\\[a-z]*$/.exec(before)?.[0];
  // In a string, a backslash starts an escape.
  const inString = before.replace(/"(\\.|[^"\\])*"/g, '').includes('"');
  if (!typed || inString) return [];
  return SYMBOLS.map(
    ({ name, label, snippet }): vscode.CompletionItem => ({
      label: { label: `\\${name}`, detail: `  ${label}` },
      kind: vscode.CompletionItemKind.Operator,
      insertText: new vscode.SnippetString(snippet),
      range: new vscode.Range(position.translate(0, -typed.length), position),
    }),
  );
}
