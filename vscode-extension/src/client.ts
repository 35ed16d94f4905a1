import * as vscode from 'vscode';
import {
  CloseAction,
  DidChangeConfigurationNotification,
  type InitializeParams,
  LanguageClient,
} from 'vscode-languageclient/node';

import { TRY_WITH_OPTIONS } from './cases';
import { invocation, type Command } from './command';
import { EXPLAIN, linkCodes } from './explanations';
import { MANIFESTS, SOURCE_DOCUMENTS } from './languages';
import { RECORD_MARKS } from './recording';

const START_MS = 120_000;
const RESTARTING = 'The Fickle language server stopped and is starting again. Your text is unchanged.';

/** Restarts a server that dies. A failure to start it the first time is left to the caller to report. */
export class Client extends LanguageClient {
  private hasStarted = false;

  constructor(
    readonly command: Command,
    log: vscode.LogOutputChannel,
  ) {
    super('fickle', 'Fickle', invocation(command, ['lsp']), {
      documentSelector: [...SOURCE_DOCUMENTS, MANIFESTS],
      initializationOptions: serverSettings,
      initializationFailedHandler: () => false,
      middleware: linkCodes,
      outputChannel: log,
    });
    const usual = this.createDefaultErrorHandler();
    this.clientOptions.errorHandler = {
      error: (...details) => usual.error(...details),
      closed: async () => {
        if (!this.hasStarted) return { action: CloseAction.DoNotRestart };
        const result = await usual.closed();
        if (result.action !== CloseAction.Restart) return result;
        void vscode.window.showWarningMessage(RESTARTING);
        return { ...result, handled: true };
      },
    };
  }

  /** Whether the server came up. If not, the log says why. */
  async tryToStart(): Promise<boolean> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise((_, reject) => (timer = setTimeout(reject, START_MS, 'It did not answer.')));
    await Promise.race([this.start(), late]).catch((error) => this.error('The server did not start.', error));
    clearTimeout(timer);
    this.hasStarted = this.isRunning();
    // This rejects for a client that is not running, but still ends its process.
    if (!this.hasStarted) await this.dispose().catch(() => undefined);
    return this.hasStarted;
  }

  /** The server offers the actions and lenses that need these commands only to a client that has them. */
  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { commands: { commands: [EXPLAIN, RECORD_MARKS, TRY_WITH_OPTIONS] } };
  }

  override error(message: string, data?: unknown, notify: boolean | 'force' = true): void {
    // A request that a restart has overtaken fails too, which is nothing for the user to act on.
    const matters = this.hasStarted && (notify === 'force' || this.isRunning());
    super.error(message, data, matters && notify);
  }
}

export async function sendSettings(client: LanguageClient): Promise<void> {
  await client.sendNotification(DidChangeConfigurationNotification.type, {
    settings: { fickle: serverSettings() },
  });
}

function serverSettings(): object {
  return { inlayHints: vscode.workspace.getConfiguration('fickle').get('inlayHints') };
}
