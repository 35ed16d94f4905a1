import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';

/** What a visit needs from a browser. Clicks and keys go through the browser's own handling of input. */
export interface Browser {
  open(url: string): Promise<unknown>;
  reload(): Promise<unknown>;
  /** Gives the value of a JavaScript expression in the page. */
  evaluate(expression: string): Promise<unknown>;
  click(selector: string): Promise<unknown>;
  /** Presses a key for each character. */
  type(text: string): Promise<unknown>;
  close(): Promise<unknown>;
}

export const WINDOW = { width: 1366, height: 768 };

/** WebDriver's character for the Backspace key. */
export const BACKSPACE = '\uE003';

/** The limit on any one wait. Only a failure reaches it, so it leaves room for a slow and busy machine. */
export const PATIENCE_MS = 240_000;

/** Waits until the condition holds, and tells whether it did so in time. */
export async function eventually(holds: () => Promise<unknown>): Promise<boolean> {
  const deadline = performance.now() + PATIENCE_MS;
  while (!(await holds())) {
    if (performance.now() > deadline) return false;
    await pause(250);
  }
  return true;
}

/** Finds a port of 127.0.0.1 on which nothing listens. */
export async function closedPort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** The environment of a browser that keeps its files in `home`, and knows nothing of the user's desktop. */
export const environmentIn = (home: string) => ({ PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8' });
