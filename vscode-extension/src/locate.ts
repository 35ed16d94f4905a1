/** Finds programs on disk. Nothing here runs one, or depends on VS Code. */
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';

export interface Surroundings {
  folders: string[];
  trusted: boolean;
  searchPath: string;
}

/** A failure whose message tells the user what to do. */
export class SetupError extends Error {}

const WINDOWS = process.platform === 'win32';

/** The native servers, best first. A setting that names none is an error, not a reason to use another. */
export function findServers(setting: string, ownEnvironment: string, around: Surroundings): string[] {
  if (setting) return [findConfigured('fickle.server.path', setting, around)];
  const environments = around.folders.flatMap((folder) =>
    ['.venv', 'venv'].map((name) => path.join(folder, name)),
  );
  return [
    ...environments.map((environment) => inEnvironment(environment, 'fickle')),
    ...onPath('fickle', around).filter((file) => !isLauncher(file)),
    inEnvironment(ownEnvironment, 'fickle'),
  ].filter((file) => mayRun(file, around));
}

/** A VS Code that was started from another's terminal has the launchers of bin/ on its PATH. */
function isLauncher(file: string): boolean {
  return fs.existsSync(`${file}.cmd`);
}

export function findConfigured(key: string, setting: string, around: Surroundings): string {
  const candidates = meaningsOf(setting, around);
  const found = candidates.find((file) => mayRun(file, around));
  if (found) return found;
  const problem = candidates.some(isExecutable)
    ? 'is inside this workspace. Trust the workspace to run it'
    : 'is not an executable file. Correct or clear the setting';
  throw new SetupError(`The setting ${key} names "${setting}", which ${problem}.`);
}

export function findOnPath(name: string, around: Surroundings): string[] {
  return onPath(name, around).filter((file) => mayRun(file, around));
}

export function inEnvironment(environment: string, name: string): string {
  return path.join(environment, WINDOWS ? 'Scripts' : 'bin', executableName(name));
}

function meaningsOf(setting: string, around: Surroundings): string[] {
  if (!/[\\/]/.test(setting)) return onPath(setting, around);
  const file = executableName(setting.replace(/^~(?=[\\/])/, () => os.homedir()));
  if (path.isAbsolute(file)) return [file];
  return around.folders.map((folder) => path.resolve(folder, file.replace('${workspaceFolder}', '.')));
}

function onPath(name: string, around: Surroundings): string[] {
  // A relative entry would mean whichever folder happens to be current.
  const folders = around.searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, executableName(name)));
}

function executableName(name: string): string {
  return WINDOWS && !/\.exe$/i.test(name) ? `${name}.exe` : name;
}

function mayRun(file: string, around: Surroundings): boolean {
  if (!isExecutable(file)) return false;
  if (around.trusted) return true;
  return !around.folders.some(
    (folder) => contains(folder, file) || contains(resolved(folder), resolved(file)),
  );
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch (error) {
    return isStoreAlias(file, error);
  }
}

/** Windows starts Store apps, Python among them, through links that can be run but not followed. */
function isStoreAlias(file: string, error: unknown): boolean {
  if ((error as NodeJS.ErrnoException).code === 'ENOENT') return false;
  try {
    return /[\\/]WindowsApps[\\/]/i.test(file) && !fs.lstatSync(file).isDirectory();
  } catch {
    return false;
  }
}

function resolved(file: string): string {
  try {
    return fs.realpathSync(file);
  } catch {
    return file;
  }
}

function contains(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}
