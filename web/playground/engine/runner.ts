/** Runs `fickle` commands in a worker of their own, so that the editor stays alive and Stop always works. */
import type { Project } from '../project';
import { EngineWorker, type FromWorker, type Outcome, type Stream } from './messages';

const UNUSED_MS = 10 * 60_000;

interface Job {
  write(stream: Stream, text: string): void;
  resolve(outcome: Outcome): void;
  reject(error: Error): void;
}

export class Runner {
  private worker?: EngineWorker;
  private job?: Job;
  private hasLoaded = false;
  private expiry?: ReturnType<typeof setTimeout>;

  /** `isStarting` says that a command waits for the engine to load. */
  constructor(private readonly onBusy: (isBusy: boolean, isStarting: boolean) => void) {}

  /** Loads the engine ahead of need, and keeps it until it has long been unused. */
  prepare(): void {
    if (!this.worker) this.load().post({ kind: 'renew' });
    this.keep();
  }

  /** Stops the command before it, if that still runs. A stopped command is rejected, with a sentence to show. */
  run(args: string[], files: Project['files'], write: Job['write']): Promise<Outcome> {
    if (this.job) this.abandon('Stopped.');
    const worker = this.worker ?? this.load();
    worker.post({ kind: 'files', files });
    worker.post({ kind: 'command', args });
    worker.post({ kind: 'renew' });
    this.onBusy(true, !this.hasLoaded);
    return new Promise((resolve, reject) => {
      this.job = { write, resolve, reject };
    });
  }

  stop(): void {
    if (!this.job) return;
    this.abandon('Stopped.');
    this.prepare();
  }

  private load(): EngineWorker {
    this.hasLoaded = false;
    this.worker = new EngineWorker((message) => this.receive(message));
    return this.worker;
  }

  private keep(): void {
    clearTimeout(this.expiry);
    this.expiry = setTimeout(() => this.job || this.release(), UNUSED_MS);
  }

  private release(): void {
    this.worker?.stop();
    this.worker = undefined;
  }

  private abandon(why: string): void {
    this.release();
    this.finish()?.reject(new Error(why));
  }

  private finish(): Job | undefined {
    const { job } = this;
    this.job = undefined;
    this.keep();
    this.onBusy(false, false);
    return job;
  }

  private receive(message: FromWorker): void {
    if (message.kind === 'stdout' || message.kind === 'stderr') this.job?.write(message.kind, message.text);
    else if (message.kind === 'exit') this.finish()?.resolve(message);
    else if (message.kind === 'ready') {
      this.hasLoaded = true;
      this.onBusy(Boolean(this.job), false);
    } else if (message.kind === 'crash')
      this.abandon(`The engine stopped (${message.reason}). Your text is safe.`);
  }
}
