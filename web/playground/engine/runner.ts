/** Runs `fickle` commands in a worker of their own, so that the editor stays alive and Stop always works. */
import type { Project } from '../project';
import { EngineWorker, type FromWorker, type Outcome, type Stream } from './messages';

interface Job {
  write(stream: Stream, text: string): void;
  resolve(outcome: Outcome): void;
  reject(error: Error): void;
}

export class Runner {
  private worker?: EngineWorker;
  private job?: Job;

  constructor(private readonly onBusy: (isBusy: boolean) => void) {}

  /** Loads the engine ahead of need. */
  prepare(): EngineWorker {
    this.worker ??= new EngineWorker((message) => this.receive(message));
    return this.worker;
  }

  /** Stops the command before it, if that still runs. A stopped command is rejected, with a sentence to show. */
  run(args: string[], files: Project['files'], write: Job['write']): Promise<Outcome> {
    this.stop();
    this.prepare().post({ kind: 'files', files });
    this.prepare().post({ kind: 'command', args });
    this.onBusy(true);
    return new Promise((resolve, reject) => {
      this.job = { write, resolve, reject };
    });
  }

  stop(): void {
    if (this.job) this.abandon('Stopped.');
  }

  private abandon(why: string): void {
    this.worker?.stop();
    this.worker = undefined;
    this.finish()?.reject(new Error(why));
  }

  private finish(): Job | undefined {
    const { job } = this;
    this.job = undefined;
    this.onBusy(false);
    return job;
  }

  private receive(message: FromWorker): void {
    if (message.kind === 'stdout' || message.kind === 'stderr') this.job?.write(message.kind, message.text);
    else if (message.kind === 'exit') this.finish()?.resolve(message);
    else if (message.kind === 'crash')
      this.abandon(`The engine stopped (${message.reason}). Your text is safe.`);
  }
}
