import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { type TestContext, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { framed, unframer } from '../node/framing';
import { DEEP, ENDLESS, folderWith, HOME, NATIVE, ROOT, TOO_DEEP } from './support';

const FICKLE = `${HOME}fickle.mjs`;
const options = { timeout: 120_000 };

function outcome(program: string, args: string[], cwd: string) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8', ...options });
  return { status, stdout, stderr };
}

function start(t: TestContext, args: string[], cwd: string) {
  const child = spawn(process.execPath, [FICKLE, ...args], { cwd });
  t.after(() => child.kill('SIGKILL'));
  return { child, status: once(child, 'exit').then(([status]) => status) };
}

function client(t: TestContext, protocol: string, cwd: string) {
  const { child, status } = start(t, [protocol], cwd);
  const texts: string[] = [];
  child.stdout.on(
    'data',
    unframer((text) => texts.push(text)),
  );
  return {
    child,
    status,
    send: (message: object) => child.stdin.write(framed(JSON.stringify(message))),
    async next(wanted: RegExp) {
      for (;;) {
        const text = texts.shift();
        if (text === undefined) await once(child.stdout, 'data');
        else if (wanted.test(text)) return JSON.parse(text);
      }
    },
  };
}

test('real files, deep ones too, are checked as the native command checks them', () => {
  const cwd = folderWith({ 'sum.fickle': DEEP.sum[0], 'deep.fickle': TOO_DEEP });
  fs.symlinkSync(`${ROOT}examples`, `${cwd}/linked`);
  fs.symlinkSync(FICKLE, `${cwd}/fickle`);
  const args = ['check', '--color=always', cwd, 'linked'];
  const native = outcome(NATIVE, args, cwd);
  assert.match(native.stdout, /limit-exceeded/);
  assert.deepEqual(outcome(process.execPath, ['fickle', ...args], cwd), native);
});

test('submissions are marked as the native command marks them', () => {
  const cwd = folderWith({});
  const files = {
    'tests/a_test.fickle': 'print(new A().m()); //~ prints 1',
    'right/a.fickle': 'class A { int m() { 1 } }',
    'wrong/a.fickle': 'class A { int m() { 2 } }',
    'greedy/a.fickle': 'class A { A a; int[] n; int m() { n := new int[9000000]; a := new A(); a.m() } }',
  };
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(`${cwd}/${name.split('/')[0]}`);
    fs.writeFileSync(`${cwd}/${name}`, text);
  }
  const args = ['test', '--with', 'tests', 'right', 'wrong', 'greedy', '--format', 'junit'];
  const native = outcome(NATIVE, args, cwd);
  assert.match(native.stdout, /<testsuites tests="6" failures="2".*400 MB/s);
  assert.deepEqual(outcome(process.execPath, [FICKLE, ...args], cwd), native);
});

test('fmt rewrites a file and keeps its permissions', () => {
  const cwd = folderWith({ 'a.fickle': 'print( 1 ) ;' });
  fs.chmodSync(`${cwd}/a.fickle`, 0o640);
  assert.equal(outcome(process.execPath, [FICKLE, 'fmt', 'a.fickle'], cwd).status, 0);
  assert.equal(fs.readFileSync(`${cwd}/a.fickle`, 'utf8'), 'print(1);\n');
  assert.equal(fs.statSync(`${cwd}/a.fickle`).mode & 0o777, 0o640);
});

test('a closed pipe ends a run', options, async (t) => {
  const { child, status } = start(t, ['run', 'a.fickle'], folderWith({ 'a.fickle': ENDLESS }));
  child.stdout.once('data', () => child.stdout.destroy());
  assert.equal(await status, 141);
});

test('Ctrl-C ends a run', options, async (t) => {
  const { child, status } = start(t, ['run', 'a.fickle'], folderWith({ 'a.fickle': ENDLESS }));
  child.stdout.once('data', () => child.kill('SIGINT'));
  assert.equal(await status, 130);
});

test('the server reads the disk, answers and exits', options, async (t) => {
  const cwd = folderWith({ 'a.fickle': 'int n := true;' });
  const { send, next, child, status } = client(t, 'lsp', cwd);
  const rootUri = pathToFileURL(cwd).href;
  const uri = `${rootUri}/a.fickle`;
  send({ id: 1, method: 'initialize', params: { processId: process.pid, rootUri, capabilities: {} } });
  send({ method: 'initialized', params: {} });
  assert.equal((await next(/type-mismatch/)).params.uri, uri);
  const position = { line: 0, character: 4 };
  send({ id: 2, method: 'textDocument/hover', params: { textDocument: { uri }, position } });
  send({ id: 3, method: 'shutdown' });
  child.stdin.end();
  assert.match(JSON.stringify((await next(/"id": 2/)).result), /int n/);
  assert.equal(await status, 0);
});

test('the debugger pauses an endless program', options, async (t) => {
  const cwd = folderWith({ 'a.fickle': ENDLESS });
  const { send, next, status } = client(t, 'dap', cwd);
  const ask = (command: string, given = {}) => send({ seq: 1, type: 'request', command, arguments: given });
  ask('initialize');
  ask('launch', { program: 'a.fickle' });
  ask('configurationDone');
  await next(/"stdout"/);
  ask('pause', { threadId: 1 });
  await next(/"stopped"/);
  ask('stackTrace', { threadId: 1 });
  assert.equal((await next(/stackFrames/)).body.stackFrames[0].source.path, `${cwd}/a.fickle`);
  ask('disconnect');
  assert.equal(await status, 0);
});
