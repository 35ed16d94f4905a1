import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { test } from 'node:test';

import { findServers } from '../../src/locate';
import { EXTENSION, temporaryFolder, writeFiles } from '../files';

const findServer = (...given: Parameters<typeof findServers>) => findServers(...given)[0];

const IN_ORDER = [
  'work/.venv/bin/fickle',
  'work/venv/bin/fickle',
  'work/bin/fickle',
  'usr/fickle',
  'own/bin/fickle',
];

function machine() {
  const root = writeFiles(
    temporaryFolder(),
    Object.fromEntries(IN_ORDER.map((file) => [file, '#!/bin/sh\n'])),
  );
  const searchPath = ['work/bin', 'usr'].map((folder) => path.join(root, folder)).join(path.delimiter);
  const find = (setting: string, trusted = true) => {
    const found = findServer(setting, path.join(root, 'own'), {
      folders: [path.join(root, 'work')],
      trusted,
      searchPath,
    });
    return found && path.relative(root, found);
  };
  return { root, find };
}

test("the workspace's environment comes first, then PATH, then the installed copy", () => {
  const { root, find } = machine();
  for (const file of IN_ORDER) {
    assert.equal(find(''), file);
    fs.rmSync(path.join(root, file));
  }
  assert.equal(find(''), undefined);
});

test('the setting wins, in each of its forms', () => {
  const { root, find } = machine();
  for (const setting of [
    'fickle',
    'bin/fickle',
    '${workspaceFolder}/bin/fickle',
    `${root}/work/bin/fickle`,
  ]) {
    assert.equal(find(setting), 'work/bin/fickle');
  }
  assert.throws(() => find('./bin'), /"\.\/bin", which is not an executable file/);
});

test('nothing inside an untrusted workspace is chosen, however it is reached', () => {
  const { root, find } = machine();
  fs.symlinkSync(path.join(root, 'work/bin'), path.join(root, 'link'));
  assert.equal(find('', false), 'usr/fickle');
  assert.equal(find('fickle', false), 'usr/fickle');
  for (const setting of ['bin/fickle', `${root}/work/bin/fickle`, `${root}/link/fickle`]) {
    assert.throws(() => find(setting, false), /Trust the workspace/);
  }
});

test('a Store alias is found, though it cannot be followed', () => {
  const root = writeFiles(temporaryFolder(), { 'WindowsApps/other': '', 'plain/other': '' });
  for (const folder of ['WindowsApps', 'plain']) {
    // As with an alias, stat fails on a link to itself and lstat does not.
    fs.symlinkSync('fickle', path.join(root, folder, 'fickle'));
  }
  const searchPath = ['plain', 'WindowsApps'].map((name) => path.join(root, name)).join(path.delimiter);
  const found = findServer('', root, { folders: [path.join(root, 'work')], trusted: false, searchPath });
  assert.equal(found, path.join(root, 'WindowsApps', 'fickle'));
});

test("the terminal's launcher is not taken for a native server", () => {
  const around = { folders: [], trusted: true, searchPath: path.join(EXTENSION, 'bin') };
  assert.deepEqual(findServers('', temporaryFolder(), around), []);
});
