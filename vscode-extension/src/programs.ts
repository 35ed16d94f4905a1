import * as path from 'node:path';
import * as vscode from 'vscode';

import { findingsIn } from '../../web/views/findings';
import { type Command, endingOf, flagsOf, type Settings } from '../../web/views/options';
import { startingSettings } from '../../web/views/trials';
import { programFor } from './entries';
import { ExplorationPanel } from './exploration';
import { askForSettings, trialsOf } from './options';
import { linkPlaces } from './output-links';
import type { Finished } from './process';
import type { Server } from './server';
import { currentSource, saveProgramParts } from './sources';
import type { Toolchain } from './toolchain';

const MOST_OUTPUT = 5_000_000;

/** Run and Explore, each in a child process that the user can cancel. */
export class Programs implements vscode.Disposable {
  private readonly output = vscode.window.createOutputChannel('Fickle Program');
  private readonly links = linkPlaces(this.output, () => this.folder);
  readonly exploration: ExplorationPanel;
  /** What was last chosen for each program, in the panel or for either command. The next question starts from it. */
  private readonly lastChosen = new Map<string, Settings>();
  private folder = '';
  private running: AbortController | undefined;

  constructor(
    private readonly toolchain: Toolchain,
    private readonly server: Server,
    extension: vscode.Uri,
  ) {
    this.exploration = new ExplorationPanel(extension, (uri, settings) => {
      this.lastChosen.set(uri.fsPath, settings);
      void this.explore(uri, settings);
    });
  }

  async run(uri?: string | vscode.Uri, chosen: Settings = {}): Promise<void> {
    const file = await saved(this.server, uri);
    if (!file) return;
    const flags = flagsOf('run', { ...startingSettings(await trialsOf(file)), ...chosen });
    const finished = await this.start('run', file, flags, (text) => this.output.append(text));
    if (finished) this.output.appendLine(`[${endingOf(finished.status)}]`);
  }

  async explore(uri?: string | vscode.Uri, chosen: Settings = {}): Promise<void> {
    const file = await saved(this.server, uri);
    if (!file) return;
    const trials = await trialsOf(file);
    const settings = { ...startingSettings(trials), ...chosen };
    const flags = ['--format', 'json', '--progress', ...flagsOf('explore', settings)];
    const finished = await this.start('explore', file, flags);
    if (!finished) return;
    if (!finished.stdout) {
      this.output.append(finished.stderr);
      return this.output.show(true);
    }
    const findings = findingsIn(finished.stdout);
    const { verdict, states, outputs, schedule, limit } = findings;
    const reason = schedule?.message ?? limit ?? 'no schedule fails';
    if (verdict === 'invalid') this.output.append(finished.stderr);
    else this.output.appendLine(`${verdict}: ${reason} (${states} states)`);
    for (const lines of outputs) this.output.appendLine(`  ${lines.join(' | ') || '(nothing)'}`);
    this.exploration.show({ program: file, settings, trials, findings });
  }

  async withOptions(command: Command, uri?: string | vscode.Uri): Promise<void> {
    const file = await saved(this.server, uri);
    if (!file) return;
    const last = { ...startingSettings(await trialsOf(file)), ...this.lastChosen.get(file) };
    const settings = await askForSettings(command, file, last);
    if (!settings) return;
    this.lastChosen.set(file, settings);
    await this[command](vscode.Uri.file(file), settings);
  }

  stop(): void {
    this.running?.abort();
  }

  dispose(): void {
    this.stop();
    this.output.dispose();
    this.links.dispose();
    this.exploration.dispose();
  }

  /** Undefined if the command was cancelled or could not start. */
  private async start(command: string, file: string, flags: string[], onText?: (text: string) => void) {
    this.stop();
    const running = (this.running = new AbortController());
    this.output.clear();
    this.folder = path.dirname(file);
    if (onText) this.output.show(true);
    const title = `fickle ${command} ${path.basename(file)}`;
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    return vscode.window.withProgress(options, async (progress, token): Promise<Finished | undefined> => {
      token.onCancellationRequested(() => running.abort());
      let length = 0;
      let isStarting = false;
      const endStarting = () => {
        if (!isStarting) return;
        isStarting = false;
        progress.report({ message: 'running' });
        if (this.running === running) this.output.clear();
      };
      const onStarting = (started: Promise<void>) => {
        isStarting = true;
        progress.report({ message: 'starting…' });
        this.output.appendLine('[starting…]');
        void started.then(endStarting);
      };
      const onOutput = (text: string) => {
        endStarting();
        if (text.startsWith('exploring:') && !onText) progress.report({ message: text.trim() });
        onText?.(text);
        if (onText && (length += text.length) > MOST_OUTPUT) running.abort();
      };
      try {
        const where = { cwd: path.dirname(file), signal: running.signal, onOutput, onStarting };
        return await this.toolchain.run([command, ...flags, file], where);
      } catch (error) {
        endStarting();
        const why = length > MOST_OUTPUT ? ', since it prints too much: run it in a terminal' : '';
        if (!running.signal.aborted) void vscode.window.showErrorMessage((error as Error).message);
        else if (this.running === running) this.output.appendLine(`[stopped${why}]`);
        return undefined;
      }
    });
  }
}

/** The program is read from disk, so edits are saved first. */
async function saved(server: Server, given?: string | vscode.Uri): Promise<string | undefined> {
  const source = typeof given === 'string' ? vscode.Uri.parse(given) : (given ?? currentSource());
  const file = await programFor(server, source);
  if (!file) return undefined;
  await saveProgramParts();
  return file;
}
