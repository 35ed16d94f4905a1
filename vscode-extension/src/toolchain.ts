import * as fs from 'node:fs/promises';
import * as path from 'node:path';
import * as vscode from 'vscode';

import { findPython, install } from './install';
import { findServer, SetupError, type Surroundings } from './locate';
import { run, type Finished, type RunOptions } from './process';

/** The `fickle` executable: where it is, installing it, and running it for any command that needs it. */
export class Toolchain {
  private readonly environments: string;
  private readonly environment: string;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.environments = path.join(context.globalStorageUri.fsPath, 'servers');
    // Named by version, so that an updated extension never talks to the server of an older one.
    this.environment = path.join(this.environments, context.extension.packageJSON.version);
  }

  find(): string | undefined {
    return findServer(setting('path'), this.environment, surroundings());
  }

  /** Like `find`, for what cannot go on without it. */
  require(): string {
    const executable = this.find();
    if (!executable)
      throw new SetupError('Fickle was not found. Run "Fickle: Install Bundled Language Server".');
    return executable;
  }

  async run(args: string[], options?: RunOptions): Promise<Finished> {
    return run(this.require(), args, options);
  }

  /** Installs the bundled copy, showing progress, unless the user cancels. */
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
