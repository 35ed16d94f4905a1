/** Which program Run, Explore and F5 start when the file in front has only classes. */
import * as path from 'node:path';
import * as vscode from 'vscode';

import { ENTRIES, type Entries, soleProgram } from '../../web/views/entries';
import type { Server } from './server';
import { pathOf } from './sources';
import { showStarting } from './toolchain';

let lastChosen: string | undefined;

/** The path of the program to start for a source. It is undefined if there is none, or the user chooses none. */
export async function programFor(
  server: Server,
  source: vscode.Uri | undefined,
): Promise<string | undefined> {
  const file = pathOf(source);
  if (!file) return undefined;
  if (!server.client) showStarting(server.need());
  // Running needs no server, and the command itself says what is wrong with a file that is no program.
  const entries = await server
    .ask<Entries | null>(ENTRIES, { textDocument: { uri: String(source) } })
    .catch(() => null);
  if (!entries) return file;
  const sole = soleProgram(entries);
  if (sole) return vscode.Uri.parse(sole).fsPath;
  const text = `${path.basename(file)} has no top-level statements to run. ${entries.advice}`;
  if (entries.advice) void vscode.window.showWarningMessage(text.replaceAll('`', '"'));
  if (!entries.programs.length) return undefined;
  const items = entries.programs
    .map((uri) => vscode.Uri.parse(uri).fsPath)
    .sort((a, b) => Number(b === lastChosen) - Number(a === lastChosen))
    .map((program) => ({ label: path.relative(path.dirname(file), program), program }));
  const placeHolder = `${path.basename(file)} has no top-level statements. Which program should start?`;
  const chosen = await vscode.window.showQuickPick(items, { placeHolder });
  lastChosen = chosen?.program ?? lastChosen;
  return chosen?.program;
}
