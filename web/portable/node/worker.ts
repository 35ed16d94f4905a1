/** Python on real files. It has a thread to itself for the large stack, and so that signals get through. */

import { once } from 'node:events';
import fs from 'node:fs';
import { type MessagePort, parentPort, receiveMessageOnPort } from 'node:worker_threads';
import type { Session } from '../engine-types';
import { COMMAND_MODULES, startInterpreter } from '../interpreter';
import { skipUnreadableEntries, translateLinks } from './files';
import { type FromWorker, type Job, type ToWorker, Written } from './link';
import { type Mount, WindowsPaths } from './paths';

const port = parentPort as MessagePort;
const tell = (news: FromWorker) => port.postMessage(news);

// Pyodide would make a folder of its own at `HOME`, so that is set once the real files are there.
const settings = Object.entries(process.env).filter(([name]) => !/^(PYTHON|LC_|LANG|HOME$)/.test(name));
const interpreter = await startInterpreter(
  { home: new URL('.', import.meta.url).href, onCrash: (crash) => tell({ crash }) },
  Object.fromEntries(settings) as Record<string, string>,
);
const { pyodide } = interpreter;
const { FS } = pyodide;

/** Until the job comes, the time goes on importing what it may need. No real file is in sight before then. */
async function nextJob(): Promise<Job> {
  let received = receiveMessageOnPort(port);
  for (const name of [...COMMAND_MODULES, 'fickle.dap.adapter']) {
    if (received) break;
    pyodide.pyimport(name);
    received = receiveMessageOnPort(port);
  }
  tell({ ready: true });
  return received?.message ?? (await once(port, 'message'))[0];
}

const job = await nextJob();

function stream(descriptor: 1 | 2) {
  return {
    isatty: job.isTerminal[descriptor],
    write(bytes: Uint8Array): number {
      Atomics.store(job.written, 0, Written.waiting);
      tell({ descriptor, bytes: bytes.slice() });
      Atomics.wait(job.written, 0, Written.waiting);
      const [code] = Object.entries(Written).find(([, value]) => value === job.written[0]) ?? [];
      if (code !== 'done') throw Object.assign(new Error(code), { code });
      return bytes.length;
    },
  };
}

function mount({ guest, host }: Mount): void {
  FS.mkdirTree(guest);
  FS.mount(FS.filesystems.NODEFS, { root: host }, guest);
}

/** Gives every real file its own path, but for the folders that Python itself lives in. */
function mountRoot(): void {
  FS.chdir('/');
  for (const folder of ['/home/pyodide', '/home/web_user', '/home', '/tmp'])
    if (FS.analyzePath(folder).exists) FS.rmdir(folder);
  mount({ guest: '/.host', host: '/' });
  for (const entry of fs.readdirSync('/', { withFileTypes: true })) {
    const path = `/${entry.name}`;
    if (FS.analyzePath(path).exists) continue;
    if (entry.isDirectory()) mount({ guest: path, host: path });
    else FS.symlink(entry.isSymbolicLink() ? fs.readlinkSync(path) : `/.host${path}`, path);
  }
}

/** The engine's own `access` allows everything, since it does not know who the user is. */
function access(path: string, mode: number): boolean {
  try {
    fs.accessSync(FS.filesystems.NODEFS.realPath(FS.lookupPath(path, { follow: true }).node), mode);
    return true;
  } catch {
    return false;
  }
}

let session: Session | undefined;

function take(order: ToWorker): void {
  if ('message' in order) session?.receive(order.message);
  else if ('end' in order) session?.end?.();
  else mountDrive(order.mount);
}

function mountDrive(drive: Mount): void {
  if (!FS.analyzePath(drive.guest).exists && fs.existsSync(drive.host)) mount(drive);
}

if (process.platform === 'win32') {
  translateLinks(FS, new WindowsPaths(process.cwd(), mountDrive));
  pyodide.pyimport('fickle_host').keep_drives_apart();
} else mountRoot();
job.mounts.forEach(mountDrive);
skipUnreadableEntries(FS);
pyodide.pyimport('os').environ.set('HOME', job.home);
pyodide.pyimport('os').access = access;
pyodide.setStdout(stream(job.protocol ? 2 : 1));
pyodide.setStderr(stream(2));

if (job.protocol) {
  const serve = job.protocol === 'lsp' ? interpreter.languageServer : interpreter.debugAdapter;
  session = serve(
    (message) => tell({ message }),
    (status) => tell({ status }),
  );
  if (FS.analyzePath(job.folder).exists) FS.chdir(job.folder);
  port.on('message', take);
} else {
  pyodide.setInterruptBuffer(job.interrupt);
  tell({ started: true });
  tell({ status: interpreter.command(job.args, job.folder) });
}
