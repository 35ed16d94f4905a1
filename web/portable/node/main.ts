/** `node fickle.mjs ARGS` is the `fickle` command. */

import { homedir } from 'node:os';
import { StringDecoder } from 'node:string_decoder';
import { isatty } from 'node:tty';
import { Worker } from 'node:worker_threads';
import { standardStream } from './console';
import { framed, unframer } from './framing';
import { type FromWorker, type Job, type Protocol, type ToWorker, Written } from './link';
import { type Mount, posixPaths, WindowsPaths } from './paths';
import { isStandingBy, nextOrder, sayReady } from './standby';

const Status = { usage: 2, limit: 4, internal: 70, interrupted: 130 };
const SIGINT = 2;
const STACK_MB = 200;

const streams = { 1: standardStream(1), 2: standardStream(2) };
// A failed write is reported to its callback.
for (const stream of Object.values(streams)) stream.on('error', () => {});

/** Anything else, such as `lsp --help`, is for the command's own parser. */
function protocolOf([name, ...options]: string[]): Protocol | undefined {
  const known = name === 'lsp' ? /^(--stdio|--clientProcessId[= ]\S+| )*$/ : /^(--stdio| )*$/;
  return (name === 'lsp' || name === 'dap') && known.test(options.join(' ')) ? name : undefined;
}

function exit(status: number, complaint?: string): void {
  const last = complaint ? `fickle: error: ${complaint}\n` : '';
  streams[1].write('', () => streams[2].write(last, () => process.exit(status)));
}

let isOver = false;

function end(status: number, complaint?: string): void {
  if (!isOver) exit(status, complaint);
  isOver = true;
}

function currentFolder(): string {
  try {
    return process.cwd();
  } catch {
    process.stderr.write('fickle: error: the current folder no longer exists\n');
    process.exit(Status.usage);
  }
}

function homeFolder(): string {
  try {
    return homedir();
  } catch {
    return '/'; // In a container, a user may have none.
  }
}

/** Waits for the parent's order, goes to its folder, and gives its arguments. */
async function orderedArguments(): Promise<string[]> {
  const { args, folder } = await nextOrder();
  try {
    process.chdir(folder);
  } catch {
    process.stderr.write(`fickle: error: cannot open the folder \`${folder}\`\n`);
    process.exit(Status.usage);
  }
  return args;
}

// What Pyodide logs of a crash is of no use to a user, so the worker's own streams are not passed on.
const worker = new Worker(new URL('worker.mjs', import.meta.url), {
  resourceLimits: { stackSizeMb: STACK_MB },
  stdout: true,
  stderr: !process.env.FICKLE_TRACEBACK,
});
worker.on('error', (error) => end(Status.internal, `the WebAssembly build failed: ${error.message}`));
worker.on('message', (news: FromWorker) => 'ready' in news && sayReady());

const args = isStandingBy() ? await orderedArguments() : process.argv.slice(2);
const mounts: Mount[] = [];
let onMount = (mount: Mount): unknown => mounts.push(mount);
const isWindows = process.platform === 'win32';
const paths = isWindows ? new WindowsPaths(currentFolder(), (mount) => onMount(mount)) : posixPaths;
const shared = () => new Int32Array(new SharedArrayBuffer(4));
const job: Job = {
  args: args.map((word) => paths.argument(word)),
  folder: paths.toGuest(currentFolder()),
  home: paths.toGuest(homeFolder()),
  mounts,
  protocol: protocolOf(args),
  isTerminal: { 1: Boolean(streams[1].isTTY), 2: Boolean(streams[2].isTTY) },
  interrupt: shared(),
  written: shared(),
};

worker.postMessage(job);
const tell = (order: ToWorker) => worker.postMessage(order);
onMount = (mount) => tell({ mount });

const decoders = { 1: new StringDecoder(), 2: new StringDecoder() };

function write(descriptor: 1 | 2, bytes: Uint8Array): void {
  const data = isWindows ? paths.output(decoders[descriptor].write(Buffer.from(bytes))) : bytes;
  streams[descriptor].write(data, (error?: NodeJS.ErrnoException | null) => {
    const failure = error?.code === 'ENOSPC' ? Written.ENOSPC : Written.EPIPE;
    Atomics.store(job.written, 0, error ? failure : Written.done);
    Atomics.notify(job.written, 0);
  });
}

let isInterruptible = false;

worker.on('message', (news: FromWorker) => {
  if ('bytes' in news) write(news.descriptor, news.bytes);
  else if ('message' in news) process.stdout.write(framed(paths.outgoing(news.message)));
  else if ('started' in news) isInterruptible = true;
  else if ('status' in news) end(news.status);
  else if ('crash' in news) crashed(news.crash);
});

/** An editor starts the server again, and sends it the open texts. */
function crashed(reason: string): void {
  const message = `the input is too large or too deeply nested for the WebAssembly build (${reason})`;
  const params = { type: 1, message: `Fickle has stopped: ${message}.` };
  if (job.protocol === 'lsp')
    process.stdout.write(framed(JSON.stringify({ jsonrpc: '2.0', method: 'window/showMessage', params })));
  end(Status.limit, `limit-exceeded: ${message}`);
}

process.on('SIGINT', () => {
  if (!isInterruptible) process.exit(job.protocol === 'dap' ? 0 : Status.interrupted);
  // Python gets one chance to say what it has found so far.
  isInterruptible = false;
  Atomics.store(job.interrupt, 0, SIGINT);
});

/** Some clients die without closing the pipe, and Python cannot see their process from here. */
function watchClient(initialize: string): void {
  const client = Number(/"processId"\s*:\s*([1-9]\d*)/.exec(initialize)?.[1]);
  const isAlive = () => {
    try {
      return process.kill(client, 0);
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'EPERM';
    }
  };
  if (isAlive()) setInterval(() => isAlive() || tell({ end: true }), 1000);
}

if (job.protocol) {
  if (job.protocol === 'lsp' && isatty(0))
    console.error(
      "fickle: note: waiting for an editor's messages on standard input; Ctrl-D stops the server",
    );
  let isFirst = true;
  const receive = unframer((message) => {
    if (isFirst) watchClient(message);
    isFirst = false;
    tell({ message: paths.incoming(message) });
  });
  process.stdin.on('data', receive);
  for (const event of ['end', 'error']) process.stdin.on(event, () => tell({ end: true }));
}
