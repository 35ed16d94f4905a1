/**
 * Keeps one process of the portable build started ahead of need. Each process carries out one command and ends, and
 * sees no file before it has that command, so no run can leave anything to another. Nothing here depends on VS Code.
 */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import * as os from 'node:os';

import { type Order, STAND_BY } from '../../web/portable/node/standby';
import { type Command, invocation } from './command';
import { collect, type Finished, type RunOptions } from './process';

const UNUSED_MS = 10 * 60_000;
/** A short command should not have to share the processor with the start of its successor. */
const HEAD_START_MS = 1000;

export interface StartOptions extends Omit<RunOptions, 'env'> {
  /** Called only if the command has to wait for Python, with a promise of the end of that wait. */
  onStarting?: (started: Promise<void>) => void;
}

interface Runner {
  child: ChildProcessWithoutNullStreams;
  /** The program, arguments and environment that it was started with. */
  origin: string;
  isStarting: boolean;
  /** Resolves once Python has started, or the process has gone. */
  started: Promise<void>;
}

export class Standby {
  private spare: Runner | undefined;
  private expiry: NodeJS.Timeout | undefined;
  /** Cancels the replacement of the runner that was taken last. */
  private cancelReplacement = () => {};

  constructor(private readonly unusedMs = UNUSED_MS) {}

  /** The process that waits for a command, if there is one. */
  get waiting(): Readonly<Runner> | undefined {
    return this.spare;
  }

  /** Sees that a runner waits for some time to come. A native command starts quickly, and so gets none. */
  prepare(command: Command): void {
    if (command.script) this.spareFor(command);
    else this.release();
  }

  /** Gives the arguments to the waiting runner, or else to a new one. */
  start(command: Command, args: string[], options: StartOptions = {}): ChildProcessWithoutNullStreams {
    const { child, isStarting, started } = this.spareFor(command);
    this.spare = undefined;
    const order: Order = { args, folder: options.cwd ?? os.homedir() };
    // If the process has died, its own events tell.
    if (child.connected) child.send(order, () => {});
    if (isStarting) options.onStarting?.(started);

    const replace = () => this.prepare(command);
    const timer = setTimeout(replace, HEAD_START_MS);
    child.once('close', replace);
    this.cancelReplacement = () => {
      clearTimeout(timer);
      child.off('close', replace);
    };
    return child;
  }

  /** Runs a command to its end. Rejects only if it cannot start or is aborted. */
  async run(command: Command, args: string[], options: StartOptions = {}): Promise<Finished> {
    const { signal } = options;
    signal?.throwIfAborted();
    const child = this.start(command, args, options);
    const stop = () => {
      child.kill();
      child.emit('error', signal?.reason);
    };
    signal?.addEventListener('abort', stop);
    return collect(child, options.onOutput).finally(() => signal?.removeEventListener('abort', stop));
  }

  /** Lets the waiting runner go. Commands that are under way go on. */
  release(): void {
    this.cancelReplacement();
    clearTimeout(this.expiry);
    this.spare?.child.kill();
    this.spare = undefined;
  }

  private spareFor(command: Command): Runner {
    const how = invocation(command, [STAND_BY]);
    const origin = JSON.stringify(how);
    if (this.spare?.origin !== origin) this.release();
    this.cancelReplacement();
    clearTimeout(this.expiry);
    this.expiry = setTimeout(() => this.release(), this.unusedMs);
    this.spare ??= this.launch(how, origin);
    return this.spare;
  }

  private launch({ command, args, options }: ReturnType<typeof invocation>, origin: string): Runner {
    const child = spawn(command, args, {
      ...options,
      stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
      windowsHide: true,
    }) as ChildProcessWithoutNullStreams;
    const started = new Promise<void>((resolve) => {
      const endWait = () => {
        runner.isStarting = false;
        resolve();
      };
      const forget = () => {
        if (this.spare === runner) this.spare = undefined;
        endWait();
      };
      child.once('message', endWait).on('exit', forget).on('error', forget);
    });
    const runner: Runner = { child, origin, isStarting: true, started };
    return runner;
  }
}
