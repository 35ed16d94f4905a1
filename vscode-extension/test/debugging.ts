import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { EventEmitter, once } from 'node:events';

import { DebugRelay } from '../src/debug-relay';

/** Talks to a process of `fickle dap` through the extension's relay, as VS Code does. */
export function debugClient(child: ChildProcessWithoutNullStreams) {
  const unread: string[] = [];
  const arrivals = new EventEmitter();
  const relay = new DebugRelay(child, (message) => {
    unread.push(JSON.stringify(message));
    arrivals.emit('message');
  });
  let seq = 0;

  function ask(command: string, given = {}): void {
    const request = { seq: ++seq, type: 'request', command, arguments: given };
    relay.handleMessage(request);
  }

  async function next(wanted: RegExp) {
    for (;;) {
      const text = unread.shift();
      if (text === undefined) await once(arrivals, 'message');
      else if (wanted.test(text)) return JSON.parse(text);
    }
  }

  async function firstStop(program: string): Promise<void> {
    ask('initialize');
    ask('launch', { program, stopOnEntry: true });
    ask('configurationDone');
    await next(/"event":"stopped"/);
  }

  return { ask, next, firstStop, dispose: () => relay.dispose() };
}
