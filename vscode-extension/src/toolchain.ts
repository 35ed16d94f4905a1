import * as fs from 'node:fs/promises';
import * as path from 'node:path';
import * as vscode from 'vscode';

import { invocation, type Command } from './command';
import { findPython, install } from './install';
import { findServers, type Surroundings } from './locate';
import { run, type Finished } from './process';
import { Standby, type StartOptions } from './standby';
import { offerInTerminal } from './terminal';

/** The `fickle` command: which one is in use, installing it, and running it for any command that needs it. */
export class Toolchain {
  private readonly environments: string;
  private readonly environment: string;
  /** The native programs that did not start. */
  readonly broken = new Set<string>();
  readonly standby = new Standby();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.environments = path.join(context.globalStorageUri.fsPath, 'servers');
    // Named by version, so that an updated extension never talks to the server of an older one.
    this.environment = path.join(this.environments, context.extension.packageJSON.version);
  }

  /** A native `fickle` if there is one, else the portable build. */
  find(): Command {
    const natives = findServers(setting('path'), this.environment, surroundings());
    const program = natives.find((native) => !this.broken.has(native));
    if (program) return { program };
    return { program: process.execPath, script: this.context.asAbsolutePath('bundled/portable/fickle.mjs') };
  }

  updateTerminal(): void {
    try {
      offerInTerminal(this.context, this.find());
    } catch {
      // The setting names no program, which starting the server reports.
      this.context.environmentVariableCollection.clear();
    }
  }

  async run(given: string[], options?: StartOptions): Promise<Finished> {
    const found = this.find();
    if (found.script) return this.standby.run(found, given, { onStarting: showStarting, ...options });
    const { command, args, options: usual } = invocation(found, given);
    return run(command, args, { ...usual, ...options });
  }

  /** Installs a native server from the bundled source, showing progress, unless the user cancels. */
  async install(): Promise<void> {
    const title = 'Installing the Fickle language server';
    const location = vscode.ProgressLocation.Notification;
    await vscode.window.withProgress({ title, location, cancellable: true }, async (_, token) => {
      const abort = new AbortController();
      token.onCancellationRequested(() => abort.abort());
      try {
        const python = await findPython(setting('python'), surroundings());
        await install(python, this.context.asAbsolutePath('bundled'), this.environment, {
          signal: abort.signal,
          onOutput: (text) => this.log.info(text.trimEnd()),
        });
        await this.removeOtherVersions();
      } catch (error) {
        if (!abort.signal.aborted) throw error;
      }
    });
  }

  private async removeOtherVersions(): Promise<void> {
    for (const name of await fs.readdir(this.environments)) {
      const other = path.join(this.environments, name);
      if (other === this.environment) continue;
      // Another window may still be running it, and Windows then refuses.
      await fs.rm(other, { recursive: true }).catch((error) => this.log.warn(String(error)));
    }
  }
}

/** Says that Fickle is starting, for as long as something waits for that. */
export function showStarting(started: Promise<unknown>): void {
  const options = { title: 'Starting Fickle…', location: vscode.ProgressLocation.Window };
  void vscode.window.withProgress(options, () => started);
}

/** In an untrusted workspace VS Code leaves out the workspace's value: package.json restricts these. */
function setting(name: 'path' | 'python'): string {
  return String(vscode.workspace.getConfiguration('fickle.server').get(name) ?? '').trim();
}

function surroundings(): Surroundings {
  return {
    folders: (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
    trusted: vscode.workspace.isTrusted,
    searchPath: process.env.PATH ?? '',
  };
}
