import * as vscode from 'vscode';
import { State } from 'vscode-languageclient/node';

import { Client } from './client';
import { SetupError } from './locate';
import type { Toolchain } from './toolchain';

/** Starts and stops the language server, and tells the user when it cannot run. */
export class Server {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private current: Client | undefined;
  private queue: Promise<void> = Promise.resolve();
  private busy = false;
  private isNeeded = false;

  constructor(
    private readonly toolchain: Toolchain,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** The client, while the server is running. */
  get client(): Client | undefined {
    return this.current?.isRunning() ? this.current : undefined;
  }

  get isDown(): boolean {
    return !this.busy && (this.current?.state ?? State.Stopped) === State.Stopped;
  }

  /** The extension is active in every window, for the terminal's sake, but a server starts only when it is needed. */
  need(): Promise<void> {
    return this.isNeeded ? this.queue : this.restart();
  }

  async ask<Answer>(method: string, params: object): Promise<Answer> {
    await this.need();
    if (!this.client) throw new Error('The Fickle language server is not running.');
    return this.client.sendRequest(method, params);
  }

  /** For when another `fickle` may have become the right one. */
  async chooseAgain(): Promise<void> {
    if (this.isNeeded) await this.restart();
    else this.toolchain.updateTerminal();
  }

  restart(): Promise<void> {
    return this.whileStopped();
  }

  install(): Promise<void> {
    return this.whileStopped(() =>
      this.toolchain.install().catch(this.reporter('The Fickle language server was not installed.')),
    );
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.current = undefined;
    await client?.dispose().catch((error) => this.log.warn(`The server did not stop cleanly: ${error}`));
  }

  /** Steps take turns, so that two quick restarts never leave two servers. */
  private whileStopped(step?: () => Promise<void>): Promise<void> {
    this.isNeeded = true;
    this.queue = this.queue.then(async () => {
      this.busy = true;
      await this.stop();
      this.changed.fire();
      await step?.();
      this.toolchain.broken.clear();
      await this.start().catch(this.reporter('The Fickle language server did not start.'));
      this.busy = false;
      this.changed.fire();
    });
    return this.queue;
  }

  /** Tries each native server, and then the portable one. */
  private async start(): Promise<void> {
    this.toolchain.updateTerminal();
    const command = this.toolchain.find();
    const { program, script } = command;
    this.log.info(`Starting ${script ?? program}`);
    const client = new Client(command, this.log);
    client.onDidChangeState(() => this.changed.fire());
    if (!(await client.tryToStart())) {
      if (script) throw new SetupError('The log has its output.');
      this.toolchain.broken.add(program);
      return this.start();
    }
    this.current = client;
    const [broken] = this.toolchain.broken;
    if (!broken) return;
    const substitute = script ? 'the portable Fickle server' : `"${program}"`;
    this.tell(vscode.window.showWarningMessage, `"${broken}" did not start, so ${substitute} is in use.`);
  }

  private reporter(failure: string): (error: unknown) => void {
    return (error) => {
      const message = `${failure} ${error instanceof Error ? error.message : error}`;
      this.log.error(message);
      this.tell(vscode.window.showErrorMessage, message);
    };
  }

  private tell(show: typeof vscode.window.showErrorMessage, message: string): void {
    void show(message, 'Show Log', 'Open Settings').then((choice) => {
      if (choice === 'Show Log') this.log.show();
      if (choice === 'Open Settings')
        void vscode.commands.executeCommand('workbench.action.openSettings', 'fickle.server');
    });
  }
}
