/** Completes and describes the keys of fickle.toml from its schema, with no need of a TOML extension. */
import * as vscode from 'vscode';

import SCHEMA from '../schemas/fickle.schema.json';
import { MANIFESTS } from './languages';

interface Schema {
  type: string;
  description: string;
  properties?: Record<string, Schema>;
}

const HEADER = /^\s*\[([^\]"']*)\]/;

export function registerManifestHelp(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerCompletionItemProvider(MANIFESTS, { provideCompletionItems }),
    vscode.languages.registerHoverProvider(MANIFESTS, { provideHover }),
  );
}

function provideCompletionItems(document: vscode.TextDocument, position: vscode.Position) {
  if (!/^\s*\w*$/.test(document.lineAt(position).text)) return [];
  const table = tableAt(document, position.line);
  return Object.entries(schemaOf(table)?.properties ?? {}).map(([key, { type, description }]) => {
    const item = new vscode.CompletionItem(key, vscode.CompletionItemKind.Property);
    const value = type === 'array' ? '["$1"]' : '"$1"';
    const snippet = type === 'object' ? `[${[...table, key].join('.')}]\n` : `${key} = ${value}`;
    item.insertText = new vscode.SnippetString(snippet);
    item.documentation = description;
    return item;
  });
}

function provideHover(document: vscode.TextDocument, position: vscode.Position) {
  const line = document.lineAt(position).text;
  const table = tableAt(document, position.line);
  const key = /^\s*(\w+)\s*=/.exec(line)?.[1];
  const schema = key ? schemaOf([...table, key]) : HEADER.test(line) && schemaOf(table);
  return schema ? new vscode.Hover(new vscode.MarkdownString().appendText(schema.description)) : undefined;
}

function tableAt(document: vscode.TextDocument, line: number): string[] {
  for (; line >= 0; line--) {
    const name = HEADER.exec(document.lineAt(line).text)?.[1];
    if (name) return name.split('.').map((part) => part.trim());
  }
  return [];
}

function schemaOf(keys: string[]): Schema | undefined {
  return keys.reduce<Schema | undefined>((schema, key) => schema?.properties?.[key], SCHEMA);
}
