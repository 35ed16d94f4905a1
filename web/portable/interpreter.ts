/** Pyodide with the toolchain in it. */

import { gunzipSync, unzipSync } from 'fflate';
import { loadPyodide, type PyodideAPI } from 'pyodide';
import { downloads, fetch } from './download';
import type { EngineOptions, Session } from './engine-types';

declare const PYODIDE_INFO: object;
declare const DOWNLOAD_BYTES: number;

type Serve = (send: (message: string) => void, onExit: (status: number) => void) => Session;

export interface Interpreter {
  pyodide: PyodideAPI;
  /** Runs `fickle ARGS` on the standard streams that `pyodide` has been given. */
  command(args: string[], folder: string): number;
  languageServer: Serve;
  debugAdapter: Serve;
}

/** What Run, Explore and a test need, which a runner imports while it waits. */
export const COMMAND_MODULES = ['fickle.cli.run', 'fickle.cli.explore', 'fickle.cli.test'];

const IS_NODE = typeof process === 'object' && Boolean(process.versions?.node);

async function localPath(home: string): Promise<string> {
  return home.startsWith('file:') ? (await import('node:url')).fileURLToPath(home) : home;
}

async function read(file: string): Promise<Uint8Array> {
  if (IS_NODE) return (await import('node:fs/promises')).readFile(file);
  return new Uint8Array(await (await fetch(file)).arrayBuffer());
}

async function load(options: EngineOptions, env: Record<string, string>): Promise<PyodideAPI> {
  const home = IS_NODE ? await localPath(options.home) : options.home;
  let loaded = 0;
  downloads.onBytes = (count) => {
    loaded += count;
    options.onProgress?.(0.8 * Math.min(1, loaded / DOWNLOAD_BYTES));
  };
  const failure = new Promise<never>((_, reject) => {
    downloads.onFailure = reject;
  });
  const [pyodide, packages] = await Promise.race([
    failure,
    Promise.all([
      loadPyodide({
        indexURL: home,
        lockFileContents: JSON.stringify({ info: PYODIDE_INFO, packages: {} }),
        env,
      }),
      read(`${home}packages.bin`).then((archive) => unzipSync(gunzipSync(archive))),
    ]),
  ]);
  const site = pyodide.runPython('import sys; sys.path.remove(""); sys.path[-1]');
  for (const [name, data] of Object.entries(packages)) writeFile(pyodide, `${site}/${name}`, data);
  return pyodide;
}

export function writeFile(pyodide: PyodideAPI, file: string, data: string | Uint8Array): void {
  pyodide.FS.mkdirTree(file.slice(0, file.lastIndexOf('/')));
  pyodide.FS.writeFile(file, data);
}

/** Pyodide has no public event for a crash. But the error is thrown on, and from then on Pyodide refuses to run. */
function hasCrashed(pyodide: PyodideAPI): boolean {
  try {
    pyodide.runPython('');
    return false;
  } catch {
    return true;
  }
}

/** Hears of errors that no caller gets, such as those in a callback of Python's event loop. It handles none. */
function onUncaught(listener: (error: unknown) => void): void {
  if (IS_NODE) return void process.on('uncaughtExceptionMonitor', listener);
  addEventListener('error', ({ error }) => listener(error));
  addEventListener('unhandledrejection', ({ reason }) => listener(reason));
}

export async function startInterpreter(
  options: EngineOptions,
  env: Record<string, string> = {},
): Promise<Interpreter> {
  const pyodide = await load(options, env);
  let isAlive = true;
  const noteError = (error: unknown) => {
    if (!isAlive || !hasCrashed(pyodide)) return;
    isAlive = false;
    options.onCrash?.(String(error));
  };
  onUncaught(noteError);
  const host = pyodide.pyimport('fickle_host');
  options.onProgress?.(1);

  const unlessCrashed = (work: () => void) => {
    try {
      if (isAlive) work();
    } catch (error) {
      noteError(error);
      if (isAlive) throw error;
    }
  };
  const serve =
    (kind: string): Serve =>
    (send, onExit) => {
      const session = host[kind](send, onExit);
      return {
        receive: (message) => unlessCrashed(() => session.receive(message)),
        end: () => unlessCrashed(() => session.end()),
      };
    };
  return {
    pyodide,
    command(args, folder) {
      let status = 4; // A limit was reached.
      unlessCrashed(() => {
        status = host.command(args, folder);
      });
      return status;
    },
    languageServer: serve('LanguageServer'),
    debugAdapter: serve('DebugAdapter'),
  };
}
