/** Keeps a language server running in a worker, and a client connected to it. */
import type { LSPClient } from '@codemirror/lsp-client';
import type { Project } from '../project';
import { EngineWorker, type FromWorker } from './messages';

export type ServerState =
  { kind: 'loading'; fraction: number } | { kind: 'ready' } | { kind: 'crash'; reason: string };

const REQUEST_CANCELLED = -32800;

export class Server {
  private worker?: EngineWorker;
  private deliver?: (message: string) => void;
  private readonly unanswered = new Set<number>();
  /** Text that ends one engine would end the next, so there is one restart for each edit. */
  private mayRestart = true;

  constructor(
    private readonly client: LSPClient,
    private readonly files: () => Project['files'],
    private readonly onState: (state: ServerState) => void,
  ) {}

  /** Starts the server unless it is running. */
  start(): void {
    if (this.worker) return;
    this.worker = new EngineWorker((message) => this.receive(message));
    this.onState({ kind: 'loading', fraction: 0 });
    this.writeFiles();
    this.client.connect({
      send: (message) => {
        const { id, method } = JSON.parse(message);
        if (id !== undefined && method && method !== 'initialize') this.unanswered.add(id);
        this.worker?.post({ kind: 'lsp', message });
      },
      subscribe: (handler) => {
        this.deliver = handler;
      },
      unsubscribe: () => {},
    });
    const { worker } = this;
    this.client.initializing.then(() => worker === this.worker && this.onState({ kind: 'ready' }));
  }

  edited(): void {
    this.mayRestart = true;
    this.start();
  }

  writeFiles(): void {
    this.worker?.post({ kind: 'files', files: this.files() });
  }

  private receive(message: FromWorker): void {
    if (message.kind === 'loading') this.onState(message);
    else if (message.kind === 'lsp') {
      const { id, method } = JSON.parse(message.message);
      if (!method) this.unanswered.delete(id);
      this.deliver?.(message.message);
    } else if (message.kind === 'crash') this.recover(message.reason);
  }

  private recover(reason: string): void {
    this.worker?.stop();
    this.worker = undefined;
    const error = { code: REQUEST_CANCELLED, message: 'The checker was restarted.' };
    for (const id of this.unanswered) this.deliver?.(JSON.stringify({ jsonrpc: '2.0', id, error }));
    this.unanswered.clear();
    this.client.disconnect();
    this.onState({ kind: 'crash', reason });
    if (this.mayRestart) this.start();
    this.mayRestart = false;
  }
}
