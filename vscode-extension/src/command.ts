/** How `fickle` is started. Nothing here depends on VS Code. */
import * as path from 'node:path';

export interface Command {
  /** A native `fickle`, or VS Code's own executable. */
  program: string;
  /** The portable build's `fickle.mjs`, which `program` then runs as Node. */
  script?: string;
}

export function invocation({ program, script }: Command, args: string[]) {
  const env = { ...process.env, ...(script && { ELECTRON_RUN_AS_NODE: '1' }) } as Record<string, string>;
  // The default folder is the workspace's, whose files could steer a launcher such as pyenv's.
  const options = { cwd: path.dirname(program), env };
  return { command: program, args: script ? [script, ...args] : args, options };
}
