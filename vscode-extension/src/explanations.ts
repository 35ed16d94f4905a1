/** Makes each diagnostic's code a link to its explanation, which the server has, so no network is needed. */
import type * as vscode from 'vscode';
import { type Middleware, vsdiag } from 'vscode-languageclient/node';

import { explanationOf } from './documents';

export const EXPLAIN = 'fickle.explain';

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
