/** The waiting runner, with the real portable build. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { after, test } from 'node:test';

import { Standby } from '../../src/standby';
import { debugClient } from '../debugging';
import { EXTENSION, temporaryFolder, writeFiles } from '../files';

const PORTABLE = { program: process.execPath, script: path.join(EXTENSION, '../build/portable/fickle.mjs') };
const options = { timeout: 180_000 };
const standby = new Standby();
after(() => standby.release());

const folderWith = (text: string) => writeFiles(temporaryFolder(), { 'a.fickle': text });

function waiting(one = standby) {
  one.prepare(PORTABLE);
  assert.ok(one.waiting);
  return one.waiting;
}

test('a run gets the waiting process to itself, and sees the disk as it is by then', options, async () => {
  const cwd = folderWith('print(1);');
  const first = waiting();
  await first.started;
  writeFiles(cwd, { 'a.fickle': 'print("é");' });
  const onStarting = () => assert.fail('It should not wait.');
  const finished = await standby.run(PORTABLE, ['run', 'a.fickle'], { cwd, onStarting });
  assert.deepEqual(finished, { status: 0, stdout: 'é\n', stderr: '' });
  assert.equal(first.child.exitCode, 0);
  assert.ok(standby.waiting && standby.waiting.child.pid !== first.child.pid);
});

test('a changed environment gets a new process, and the wait is announced', options, async (t) => {
  const outdated = waiting().child;
  process.env.FORCE_COLOR = '3';
  t.after(() => delete process.env.FORCE_COLOR);
  const waits: Promise<void>[] = [];
  const where = { cwd: folderWith('assert false;'), onStarting: (wait: Promise<void>) => waits.push(wait) };
  const { status, stderr } = await standby.run(PORTABLE, ['run', 'a.fickle'], where);
  assert.equal(status, 3);
  assert.ok(stderr.includes('\x1b['));
  assert.ok(outdated.killed);
  assert.equal((await Promise.all(waits)).length, 1);
});

test('Stop ends an endless run', options, async () => {
  const { child } = waiting();
  const abort = new AbortController();
  const cwd = folderWith('while (true) { print(1); }');
  const where = { cwd, signal: abort.signal, onOutput: () => abort.abort() };
  await assert.rejects(standby.run(PORTABLE, ['run', 'a.fickle'], where), { name: 'AbortError' });
  if (!child.signalCode) await once(child, 'exit');
  assert.equal(child.signalCode, 'SIGTERM');
});

test('the debugger stops in a waiting process, and its death ends the session', options, async () => {
  await waiting().started;
  const child = standby.start(PORTABLE, ['dap']);
  standby.release();
  const { ask, next, firstStop } = debugClient(child);
  await firstStop(path.join(folderWith('print(1);'), 'a.fickle'));
  child.kill('SIGKILL');
  ask('threads');
  assert.equal((await next(/"command":"threads"/)).success, false);
  await next(/"event":"terminated"/);
  ask('disconnect');
  assert.equal((await next(/"command":"disconnect"/)).success, true);
});

test('a folder that has gone is reported', options, async () => {
  const cwd = temporaryFolder();
  fs.rmdirSync(cwd);
  const { status, stderr } = await standby.run(PORTABLE, ['run', 'a.fickle'], { cwd });
  assert.equal(status, 2);
  assert.match(stderr, /cannot open the folder/);
});

test('a waiting process ends with its parent, and is then forgotten', options, async () => {
  const { child } = waiting();
  child.disconnect();
  await once(child, 'exit');
  assert.equal(standby.waiting, undefined);
});

test('a process is let go when long unused, or when a native command takes over', options, async () => {
  const impatient = new Standby(1);
  await once(waiting(impatient).child, 'exit');
  assert.equal(impatient.waiting, undefined);
  const { child } = waiting();
  standby.prepare({ program: 'fickle' });
  assert.ok(child.killed);
  assert.equal(standby.waiting, undefined);
});
