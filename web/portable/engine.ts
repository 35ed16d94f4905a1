/** The toolchain on a file system of its own, for a browser's module worker or for Node. */

import type { PyodideAPI } from 'pyodide';
import type { Engine, EngineOptions } from './engine-types';
import { COMMAND_MODULES, startInterpreter, writeFile } from './interpreter';

/** How deep Python may recurse in C on the half a megabyte of stack that a browser gives a worker. */
const C_LEVELS = 1000;

export async function startEngine(options: EngineOptions): Promise<Engine> {
  const { pyodide, command, languageServer, debugAdapter } = await startInterpreter(options);
  const { FS } = pyodide;
  pyodide.pyimport('c_stack._binding').limit(C_LEVELS);

  function readProject(folder: string): Record<string, string> {
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    const names = filesUnder(pyodide, folder);
    return Object.fromEntries(names.map((name) => [name, decoder.decode(FS.readFile(`${folder}/${name}`))]));
  }

  return {
    languageServer,
    debugAdapter,
    readProject,
    writeProject(folder, files) {
      const stray = Object.keys(files).find((name) => name.split('/').some((part) => /^\.{0,2}$/.test(part)));
      if (stray !== undefined) throw new Error(`\`${stray}\` is not the name of a file in the project`);
      FS.mkdirTree(folder);
      const before = readProject(folder);
      for (const name of Object.keys(before)) if (!Object.hasOwn(files, name)) FS.unlink(`${folder}/${name}`);
      removeEmptyFolders(pyodide, folder);
      // An untouched file keeps its time, so that the server does not read it again.
      for (const [name, text] of Object.entries(files))
        if (before[name] !== text) writeFile(pyodide, `${folder}/${name}`, text);
    },
    renew() {
      pyodide.runPython('import fickle_host; fickle_host.forget_toolchain()');
      // A module that was handed to JavaScript would be kept alive by its proxy.
      for (const name of COMMAND_MODULES) pyodide.runPython(`__import__("${name}"); None`);
    },
    command(args, folder, streams) {
      pyodide.setStdout(writer((text) => streams.stdout(text)));
      pyodide.setStderr(writer((text) => streams.stderr(text)));
      return command(args, folder);
    },
  };
}

function writer(take: (text: string) => void) {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return {
    write(bytes: Uint8Array): number {
      take(decoder.decode(bytes, { stream: true }));
      return bytes.length;
    },
  };
}

function entries({ FS }: PyodideAPI, folder: string): { name: string; isFolder: boolean }[] {
  const names: string[] = FS.readdir(folder);
  return names
    .filter((name) => name !== '.' && name !== '..')
    .map((name) => ({ name, isFolder: FS.isDir(FS.stat(`${folder}/${name}`).mode) }));
}

function filesUnder(pyodide: PyodideAPI, folder: string): string[] {
  return entries(pyodide, folder).flatMap(({ name, isFolder }) =>
    isFolder ? filesUnder(pyodide, `${folder}/${name}`).map((inner) => `${name}/${inner}`) : [name],
  );
}

function removeEmptyFolders(pyodide: PyodideAPI, folder: string): void {
  for (const { name } of entries(pyodide, folder).filter((entry) => entry.isFolder)) {
    removeEmptyFolders(pyodide, `${folder}/${name}`);
    if (!entries(pyodide, `${folder}/${name}`).length) pyodide.FS.rmdir(`${folder}/${name}`);
  }
}
