/** Hosts one engine, for the language server or for commands. */
import type { Engine, EngineOptions, Session } from '../../portable/engine-types';
import { FOLDER, type Project } from '../project';
import type { FromWorker, Stream, ToWorker } from './messages';

/** A program that prints for ever must not flood the page. */
const MAX_WRITES = 10_000;
const MAX_CHARACTERS = 2_000_000;

const post = (message: FromWorker) => postMessage(message);
const crash = (reason: unknown) => post({ kind: 'crash', reason: inPlainWords(String(reason)) });
const inPlainWords = (reason: string) =>
  /call stack|too much recursion/.test(reason) ? 'the program is nested too deeply for a browser' : reason;

async function load(): Promise<Engine> {
  const home = new URL('engine/', location.href).href;
  const module: { startEngine(options: EngineOptions): Promise<Engine> } = await import(`${home}engine.mjs`);
  const onProgress = (fraction: number) => post({ kind: 'loading', fraction });
  return module.startEngine({ home, onProgress, onCrash: crash });
}

const loading = load();
let files: Project['files'] = {};
let server: Session | undefined;

loading.then(() => post({ kind: 'ready' }), crash);
addEventListener('message', ({ data }) => loading.then((engine) => handle(engine, data)).catch(crash));

function handle(engine: Engine, request: ToWorker): void {
  if (request.kind === 'files') {
    files = request.files;
    engine.writeProject(FOLDER, files);
  } else if (request.kind === 'lsp') {
    server ??= engine.languageServer(
      (message) => post({ kind: 'lsp', message }),
      (status) => crash(`it ended with status ${status}`),
    );
    server.receive(request.message);
  } else if (request.kind === 'renew') {
    engine.renew();
  } else {
    const status = engine.command(request.args, FOLDER, {
      stdout: bounded('stdout'),
      stderr: bounded('stderr'),
    });
    const written = Object.entries(engine.readProject(FOLDER)).filter(([path]) => !(path in files));
    post({ kind: 'exit', status, written: Object.fromEntries(written) });
  }
}

function bounded(kind: Stream): (text: string) => void {
  let writes = 0;
  let room = MAX_CHARACTERS;
  return (text) => {
    if (room < 0) return;
    post({ kind, text: text.slice(0, room) });
    room = ++writes < MAX_WRITES ? room - text.length : -1;
    if (room < 0) post({ kind: 'stderr', text: '\nThe rest of the output is too long to show.\n' });
  };
}
