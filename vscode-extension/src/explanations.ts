/** The pages that explain the diagnostics' codes, and the links to them. The server has them, so no network is needed. */
import * as vscode from 'vscode';
import { type Middleware, vsdiag } from 'vscode-languageclient/node';

import { withFileNames } from '../../web/views/explanation';
import type { Server } from './server';

export const EXPLAIN = 'fickle.explain';

/** Its pages open rendered, through `workbench.editorAssociations` in package.json. */
export const EXPLANATIONS = 'fickle-explanation';
const INDEX = 'codes';

const explanationOf = (code: string) => vscode.Uri.from({ scheme: EXPLANATIONS, path: `/${code}.md` });

export function registerExplanations(server: Server): vscode.Disposable {
  async function provideTextDocumentContent({ path }: vscode.Uri): Promise<string> {
    const code = path.slice(1, -'.md'.length);
    const { text } = await server.ask<{ text: string }>('fickle/explanation', code === INDEX ? {} : { code });
    return code === INDEX ? text.replace(/^- `(.+?)`/gm, '- [$1]($1.md)') : withFileNames(text);
  }
  return vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(EXPLANATIONS, { provideTextDocumentContent }),
    vscode.commands.registerCommand(EXPLAIN, (code?: string) =>
      vscode.commands.executeCommand('vscode.open', explanationOf(code ?? INDEX)),
    ),
  );
}

function link(diagnostics: vscode.Diagnostic[]): vscode.Diagnostic[] {
  for (const diagnostic of diagnostics) {
    const value = typeof diagnostic.code === 'object' ? diagnostic.code.value : diagnostic.code;
    // A hover would refuse to follow a `command:` link.
    if (value) diagnostic.code = { value, target: explanationOf(String(value)) };
  }
  return diagnostics;
}

function linkReport(report: vsdiag.DocumentDiagnosticReport): void {
  if (report.kind === vsdiag.DocumentDiagnosticReportKind.full) link(report.items);
}

/** Diagnostics arrive in three ways: pushed, pulled for a file, and pulled for the workspace. */
export const linkCodes: Middleware = {
  handleDiagnostics: (uri, diagnostics, next) => next(uri, link(diagnostics)),
  async provideDiagnostics(document, previous, token, next) {
    const report = await next(document, previous, token);
    if (report) linkReport(report);
    return report;
  },
  provideWorkspaceDiagnostics: (previous, token, report, next) =>
    next(previous, token, (chunk) => {
      chunk?.items.forEach(linkReport);
      report(chunk);
    }),
};
