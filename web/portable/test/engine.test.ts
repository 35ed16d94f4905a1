import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { test } from 'node:test';
import type { Engine } from '../engine-types';
import { DEEP, HOME, NATIVE, ROOT, TOO_DEEP } from './support';

const { startEngine } = await import(`${HOME}engine.mjs`);
const engine: Engine = await startEngine({ home: HOME, onCrash: assert.fail });

function command(...args: string[]) {
  const result = { status: 0, stdout: '', stderr: '' };
  result.status = engine.command(args, '/project', {
    stdout: (text) => (result.stdout += text),
    stderr: (text) => (result.stderr += text),
  });
  return result;
}

test('a project holds exactly the files last written', () => {
  engine.writeProject('/project', { 'a/b.fickle': '', 'c.fickle': '' });
  const files = { a: '\ufeff⇓', 'd/e.fickle': 'x' };
  engine.writeProject('/project', files);
  assert.deepEqual(engine.readProject('/project'), files);
  assert.throws(() => engine.writeProject('/project', { '../x': '' }), /not the name of a file/);
});

test('every command gives what the native one gives', () => {
  const examples = `${ROOT}examples`;
  const names = fs
    .readdirSync(examples, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(fickle|statej|mcl|sharing|toml)$/.test(name))
    .sort();
  const texts = names.map((name) => [name, fs.readFileSync(`${examples}/${name}`, 'utf8')]);
  engine.writeProject('/project', Object.fromEntries(texts));
  const programs = ['fickle', 'statej', 'mcl', 'sharing'].map((end) =>
    names.find((name) => name.endsWith(end)),
  );
  const uses = [['run'], ['explore'], ['diagram'], ['loaders'], ['translate', '--to', 'java']];
  for (const args of [
    ['check'],
    ['check', '--format', 'json'],
    ['fmt', '--check', '.'],
    ['explain', 'type-mismatch'],
    ['derive', '--help'],
    ['chek'],
    ...programs.flatMap((name) => uses.map((use) => [...use, String(name)])),
  ]) {
    const { status, stdout, stderr } = spawnSync(NATIVE, args, { cwd: examples, encoding: 'utf8' });
    assert.deepEqual(command(...args), { status, stdout, stderr }, args.join(' '));
  }
});

test('the limits of the language fit an ordinary stack', () => {
  for (const [text, stdout] of Object.values(DEEP)) {
    engine.writeProject('/project', { 'a.fickle': text });
    assert.deepEqual(command('run', 'a.fickle'), { status: 0, stdout, stderr: '' });
    assert.equal(command('fmt', 'a.fickle').status, 0);
  }
  engine.writeProject('/project', { 'a.fickle': TOO_DEEP });
  assert.match(command('check').stdout, /limit-exceeded/);
});

test('a renewed engine has forgotten what was done to its modules', () => {
  const spy = '/lib/python3.13/site-packages/fickle/cli/loaders';
  const source = `import gc, sys
from fickle.source import limits
def add_arguments(parser): pass
def run(options):
    print(limits._recursion_limit, sys.getrecursionlimit(), gc.get_threshold())
    limits.make_room_for(1000)
    sys.setrecursionlimit(sys.getrecursionlimit() + 1)
    gc.set_threshold(gc.get_threshold()[0] + 1)
    return 0
`;
  engine.writeProject('/project', { 'a.fickle': 'print(1);' });
  engine.writeProject(spy, { '__init__.py': source });
  engine.renew();
  const first = command('loaders');
  assert.match(first.stdout, /^1000000 /);
  assert.notEqual(command('loaders').stdout, first.stdout);
  engine.renew();
  assert.deepEqual(command('loaders'), first);
  engine.writeProject(spy, {});
  assert.deepEqual(command('run', 'a.fickle'), { status: 0, stdout: '1\n', stderr: '' });
});

test('a browser downloads less than 8.6 MB, even if nothing is compressed on the way', () => {
  const files: string[] = JSON.parse(fs.readFileSync(`${HOME}browser-files.json`, 'utf8'));
  assert.ok(files.reduce((sum, name) => sum + fs.statSync(HOME + name).size, 0) < 8_600_000);
});
