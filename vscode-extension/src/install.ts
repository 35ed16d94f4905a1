/** Installs the bundled server into a Python environment of its own. Nothing here depends on VS Code. */
import * as fs from 'node:fs/promises';
import * as path from 'node:path';

import { findConfigured, findOnPath, inEnvironment, SetupError, type Surroundings } from './locate';
import { run, type RunOptions } from './process';

const PYTHON_NAMES = ['python3', 'python', 'py', 'python3.14', 'python3.13', 'python3.12', 'python3.11'];
const VERSION_TEST = 'import sys; sys.exit(sys.version_info < (3, 11))';
const IMPORT_TEST = 'import fickle.cli, tree_sitter_fickle';

export async function findPython(setting: string, around: Surroundings): Promise<string> {
  const candidates = setting
    ? [findConfigured('fickle.server.python', setting, around)]
    : PYTHON_NAMES.flatMap((name) => findOnPath(name, around));
  for (const python of candidates) {
    const finished = await run(python, ['-I', '-c', VERSION_TEST]).catch(() => undefined);
    if (finished?.status === 0) return python;
  }
  throw new SetupError(
    setting
      ? `The setting fickle.server.python names "${setting}", which is not Python 3.11 or later.`
      : 'Python 3.11 or later was not found on PATH. Install it, or name it in the setting fickle.server.python.',
  );
}

/** Makes `environment` anew from the source package in `bundle`. After a failure it does not exist. */
export async function install(python: string, bundle: string, environment: string, options: RunOptions) {
  const remove = () => fs.rm(environment, { recursive: true, force: true, maxRetries: 3 });
  await remove();
  try {
    const failure = await failureOf(python, ['-m', 'venv', environment], options);
    if (failure) {
      throw new SetupError(
        `${python} could not create a virtual environment. On Debian and Ubuntu, install the package python3-venv.`,
      );
    }
    await installSource(inEnvironment(environment, 'python'), bundle, options);
  } catch (error) {
    await remove();
    throw error;
  }
}

async function installSource(python: string, bundle: string, options: RunOptions) {
  const names = (await fs.readdir(bundle)).filter((name) => name.endsWith('.tar.gz'));
  const pip = ['-m', 'pip', 'install', '--disable-pip-version-check', '--no-input'];
  const failure =
    (await failureOf(python, [...pip, ...names.map((name) => path.join(bundle, name))], options)) ??
    (await failureOf(python, ['-c', IMPORT_TEST], options));
  if (failure) throw new SetupError(adviceFor(failure));
}

/** What Python printed if it failed, else undefined. */
async function failureOf(python: string, args: string[], options: RunOptions): Promise<string | undefined> {
  options.onOutput?.(`${python} ${args.join(' ')}`);
  const { status, stdout, stderr } = await run(python, ['-I', ...args], options);
  return status === 0 ? undefined : `${stdout}${stderr}exit status ${status}`;
}

function adviceFor(output: string): string {
  if (/No matching distribution|ConnectionError|ProxyError|SSLError/.test(output)) {
    return "pip could not download the server's dependencies. Check your connection and pip's proxy and index settings.";
  }
  if (
    /Python\.h|Visual C\+\+|xcrun|command '.*' failed|No such file or directory: '.*(cc|clang)'/.test(output)
  ) {
    return "The parser is compiled from C. Install a C compiler and Python's headers (build-essential and python3-dev, the Xcode command line tools, or the Microsoft C++ Build Tools).";
  }
  return 'pip failed; the log has its output. You can also install Fickle yourself and set fickle.server.path.';
}
