/** What the page and an engine's worker say to each other. */
import type { Project } from '../project';

export type ToWorker =
  | { kind: 'files'; files: Project['files'] }
  | { kind: 'lsp'; message: string }
  | { kind: 'renew' }
  | { kind: 'command'; args: string[] };

export type Stream = 'stdout' | 'stderr';

export interface Outcome {
  status: number;
  /** The files that the command added to the project's folder. */
  written: Project['files'];
}

export type FromWorker =
  | { kind: 'loading'; fraction: number }
  | { kind: 'ready' }
  | { kind: 'crash'; reason: string }
  | { kind: 'lsp'; message: string }
  | { kind: Stream; text: string }
  | ({ kind: 'exit' } & Outcome);

export class EngineWorker {
  private readonly worker = new Worker('worker.js', { type: 'module' });

  constructor(receive: (message: FromWorker) => void) {
    this.worker.onmessage = ({ data }) => receive(data);
    this.worker.onerror = ({ message }) =>
      receive({ kind: 'crash', reason: message ?? 'it could not be loaded' });
  }

  post(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  stop(): void {
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
  }
}
