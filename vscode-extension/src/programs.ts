import * as path from 'node:path';
import * as vscode from 'vscode';

import { Counterexample, type Schedule } from './counterexample';
import { LAUNCH } from './debugger';
import type { Finished } from './process';
import type { Toolchain } from './toolchain';

interface Exploration {
  verdict: string;
  states: number;
  outputs: string[][];
  schedule: Schedule | null;
  limit?: string;
}

const MOST_OUTPUT = 5_000_000;

/** Run and Explore, each in a child process that the user can cancel. */
export class Programs implements vscode.Disposable {
  private readonly output = vscode.window.createOutputChannel('Fickle Program');
  private readonly counterexample = new Counterexample();
  private failure: { program: string; schedule: Schedule } | undefined;
  private running: AbortController | undefined;

  constructor(private readonly toolchain: Toolchain) {}

  async run(uri?: string | vscode.Uri): Promise<void> {
    const file = await saved(uri);
    const finished = file && (await this.start('run', file, [], (text) => this.output.append(text)));
    if (finished) this.output.appendLine(`[ended with status ${finished.status}]`);
  }

  async explore(uri?: string | vscode.Uri): Promise<void> {
    const file = await saved(uri);
    const finished = file && (await this.start('explore', file, ['--format', 'json', '--progress']));
    if (!finished) return;
    if (!finished.stdout) return this.output.append(finished.stderr);
    const { verdict, states, outputs, schedule, limit } = JSON.parse(finished.stdout) as Exploration;
    const reason = schedule?.message ?? limit ?? 'no schedule fails';
    this.output.appendLine(`${verdict}: ${reason} (${states} states)`);
    for (const lines of outputs) this.output.appendLine(`  ${lines.join(' | ') || '(nothing)'}`);
    this.failure = schedule ? { program: file, schedule } : undefined;
    await this.counterexample.show(schedule, path.dirname(file));
  }

  /** Replays the last failing schedule in the debugger. */
  async debugFailure(): Promise<void> {
    if (!this.failure) return;
    await vscode.commands.executeCommand('workbench.view.debug');
    await vscode.debug.startDebugging(undefined, { ...LAUNCH, name: 'Failing schedule', ...this.failure });
  }

  stop(): void {
    this.running?.abort();
  }

  dispose(): void {
    this.stop();
    this.output.dispose();
    this.counterexample.dispose();
  }

  /** Undefined if the command was cancelled or could not start. */
  private async start(command: string, file: string, flags: string[], onText?: (text: string) => void) {
    this.stop();
    const running = (this.running = new AbortController());
    this.output.clear();
    this.output.show(true);
    const title = `fickle ${command} ${path.basename(file)}`;
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    return vscode.window.withProgress(options, async (progress, token): Promise<Finished | undefined> => {
      token.onCancellationRequested(() => running.abort());
      let length = 0;
      const onOutput = (text: string) => {
        if (text.startsWith('exploring:') && !onText) progress.report({ message: text.trim() });
        onText?.(text);
        if (onText && (length += text.length) > MOST_OUTPUT) running.abort();
      };
      try {
        const where = { cwd: path.dirname(file), signal: running.signal, onOutput };
        return await this.toolchain.run([command, ...flags, file], where);
      } catch (error) {
        const why = length > MOST_OUTPUT ? ', since it prints too much: run it in a terminal' : '';
        if (!running.signal.aborted) void vscode.window.showErrorMessage((error as Error).message);
        else if (this.running === running) this.output.appendLine(`[stopped${why}]`);
        return undefined;
      }
    });
  }
}

/** The program is read from disk, so edits are saved first. */
async function saved(given?: string | vscode.Uri): Promise<string | undefined> {
  const uri =
    typeof given === 'string'
      ? vscode.Uri.parse(given)
      : (given ?? vscode.window.activeTextEditor?.document.uri);
  if (uri?.scheme !== 'file') {
    void vscode.window.showErrorMessage('Save the program to a file first.');
    return undefined;
  }
  const isSource = (document: vscode.TextDocument) =>
    /\.(fickle|statej|mcl|sharing)$|fickle\.toml$/i.test(document.fileName);
  const edited = vscode.workspace.textDocuments.filter(
    (one) => one.isDirty && !one.isUntitled && isSource(one),
  );
  await Promise.all(edited.map((document) => document.save()));
  return uri.fsPath;
}
