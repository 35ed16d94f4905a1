import * as vscode from 'vscode';
import { State, type LanguageClient } from 'vscode-languageclient/node';

import { createClient } from './client';
import { SetupError } from './locate';
import type { Toolchain } from './toolchain';

/** Starts and stops the language server, and tells the user when it cannot run. */
export class Server {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private current: LanguageClient | undefined;
  private queue: Promise<void> = Promise.resolve();
  private busy = false;

  constructor(
    private readonly toolchain: Toolchain,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** The client, while the server is running. */
  get client(): LanguageClient | undefined {
    return this.current?.isRunning() ? this.current : undefined;
  }

  get isDown(): boolean {
    return !this.busy && (this.current?.state ?? State.Stopped) === State.Stopped;
  }

  restart(): Promise<void> {
    return this.whileStopped('The Fickle language server did not start.', () => this.start());
  }

  install(): Promise<void> {
    return this.whileStopped('The Fickle language server was not installed.', async () => {
      await this.toolchain.install();
      await this.start();
    });
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.current = undefined;
    await client?.dispose().catch((error) => this.log.warn(`The server did not stop cleanly: ${error}`));
  }

  /** Steps take turns, so that two quick restarts never leave two servers. */
  private whileStopped(failure: string, step: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(async () => {
      this.busy = true;
      try {
        await this.stop();
        await step();
      } catch (error) {
        this.report(`${failure} ${error instanceof Error ? error.message : error}`);
      }
      this.busy = false;
      this.changed.fire();
    });
    return this.queue;
  }

  private async start(): Promise<void> {
    const executable = this.toolchain.find();
    if (!executable) return this.offerToInstall();
    this.log.info(`Starting ${executable}`);
    const client = createClient(executable, this.log);
    client.onDidChangeState(() => this.changed.fire());
    await client.start().catch((error) => {
      this.log.error(String(error));
      throw new SetupError(`"${executable} lsp" failed; the log has its output.`);
    });
    this.current = client;
  }

  private offerToInstall(): void {
    const message =
      'The Fickle language server was not found. Install the copy that comes with this extension? ' +
      'It needs Python 3.11 or later, and downloads its dependencies with pip.';
    void vscode.window
      .showInformationMessage(message, 'Install', 'Open Settings')
      .then((choice) => this.act(choice));
  }

  private report(message: string): void {
    this.log.error(message);
    void vscode.window
      .showErrorMessage(message, 'Show Log', 'Open Settings')
      .then((choice) => this.act(choice));
  }

  private act(choice: 'Install' | 'Show Log' | 'Open Settings' | undefined): void {
    if (choice === 'Install') void this.install();
    if (choice === 'Show Log') this.log.show();
    if (choice === 'Open Settings')
      void vscode.commands.executeCommand('workbench.action.openSettings', 'fickle.server');
  }
}
