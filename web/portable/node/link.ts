/** What the main thread, which has the streams and signals, and the worker, which has Python, tell each other. */

import type { Mount } from './paths';

export type Protocol = 'lsp' | 'dap';

/** The worker's first message. */
export interface Job {
  args: string[];
  folder: string;
  /** The user's home folder. */
  home: string;
  mounts: Mount[];
  protocol: Protocol | undefined;
  isTerminal: { 1: boolean; 2: boolean };
  /** Shared. A signal's number here interrupts Python. */
  interrupt: Int32Array;
  /** Shared. The worker waits here until its output has been taken. */
  written: Int32Array;
}

export const Written = { waiting: 0, done: 1, EPIPE: 2, ENOSPC: 3 } as const;

export type ToWorker = { mount: Mount } | { message: string } | { end: true };

export type FromWorker =
  | { ready: true }
  | { started: true }
  | { descriptor: 1 | 2; bytes: Uint8Array }
  | { message: string }
  | { status: number }
  | { crash: string };
