import { type ChildProcessByStdio, spawn } from 'node:child_process';
import * as os from 'node:os';
import type { Readable, Writable } from 'node:stream';

export interface RunOptions {
  /** The home folder by default, so that nothing in the workspace is picked up by accident. */
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  signal?: AbortSignal;
  onOutput?: (text: string) => void;
}

export interface Finished {
  /** Null if a signal ended the program. */
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Runs a program, without a shell, to its end. Rejects only if it cannot start or is aborted. */
export async function run(program: string, args: string[], options: RunOptions = {}): Promise<Finished> {
  const child = spawn(program, args, {
    cwd: options.cwd ?? os.homedir(),
    // The output is read as UTF-8, whatever the system's code page or locale.
    env: { ...(options.env ?? process.env), PYTHONIOENCODING: 'utf-8' },
    signal: options.signal,
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  return collect(child, options.onOutput);
}

/** Gathers what a process writes until it ends. */
export function collect(
  child: ChildProcessByStdio<Writable | null, Readable, Readable>,
  onOutput?: RunOptions['onOutput'],
): Promise<Finished> {
  return new Promise((resolve, reject) => {
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].setEncoding('utf8').on('data', (text: string) => {
        output[stream] += text;
        onOutput?.(text);
      });
    }
    child.on('error', reject);
    child.on('close', (status) => resolve({ status, ...output }));
  });
}
