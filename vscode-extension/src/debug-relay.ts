/** Carries the debugger's messages to and from a process of `fickle dap`. Nothing here depends on VS Code. */
import type { ChildProcessWithoutNullStreams } from 'node:child_process';

import { framed, unframer } from '../../web/portable/node/framing';

export interface DebugMessage {
  seq?: number;
  type?: string;
  command?: string;
}

export class DebugRelay {
  private readonly unanswered = new Map<number | undefined, DebugMessage>();
  private hasEnded = false;
  private isDisposed = false;
  private complaint = '';

  constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    private readonly send: (message: object) => void,
  ) {
    const receive = (text: string) => {
      const message = JSON.parse(text);
      if (message.type === 'response') this.unanswered.delete(message.request_seq);
      send(message);
    };
    child.stdout.on('data', unframer(receive));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (this.complaint += text));
    // A write fails only if the process has gone, which `close` tells.
    child.stdin.on('error', () => {});
    child.on('error', (error) => (this.complaint += error.message));
    child.on('close', (status) => this.end(status));
  }

  handleMessage(message: DebugMessage): void {
    if (message.type === 'request') this.unanswered.set(message.seq, message);
    if (this.hasEnded) this.answerInstead();
    else this.child.stdin.write(framed(JSON.stringify(message)));
  }

  dispose(): void {
    this.isDisposed = true;
    this.child.kill();
  }

  private get reason(): string {
    return `The debugger has stopped. ${this.complaint}`.trim();
  }

  private end(status: number | null): void {
    this.hasEnded = true;
    if (this.isDisposed) return;
    this.answerInstead();
    if (status === 0) return;
    const body = { category: 'stderr', output: `${this.reason}\n` };
    this.send({ seq: 0, type: 'event', event: 'output', body });
    this.send({ seq: 0, type: 'event', event: 'terminated' });
  }

  /** The editor cannot see that the process has gone, and would wait for its answers for ever. */
  private answerInstead(): void {
    const requests = [...this.unanswered.values()];
    this.unanswered.clear();
    for (const { seq, command } of requests) {
      const success = command === 'disconnect' || command === 'terminate';
      this.send({ seq: 0, type: 'response', request_seq: seq, command, success, message: this.reason });
    }
  }
}
