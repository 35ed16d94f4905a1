import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { test } from 'node:test';

import { findPython, install } from '../../src/install';
import { temporaryFolder, writeFiles } from '../files';

/** Installs with a stand-in for Python that fails as told. `cases` are branches of a shell `case` on its arguments. */
function installWith(cases: string) {
  const root = writeFiles(temporaryFolder(), {
    'bundle/a.tar.gz': '',
    'bundle/portable/fickle.mjs': '',
    python: `#!/bin/sh
      fail() { echo "$1" >&2; exit 1; }
      if [ "$3" = venv ]; then mkdir -p "$4/bin"; cp "$0" "$4/bin/python"; fi
      case "$*" in ${cases} esac`,
  });
  const environment = path.join(root, 'environment');
  const tried: string[] = [];
  const onOutput = (text: string) => tried.push(...(text.match(/\w\.tar\.gz$/g) ?? []));
  const done = install(path.join(root, 'python'), path.join(root, 'bundle'), environment, { onOutput });
  return { done, tried, environment };
}

test('the source package is installed', async () => {
  const { done, tried } = installWith('');
  await done;
  assert.deepEqual(tried, ['a.tar.gz']);
});

for (const [cases, advice] of [
  ['*venv*) fail "ensurepip is not available";;', /python3-venv/],
  ['*pip*) fail "No matching distribution found for pygls";;', /connection/],
  [`*pip*) fail "error: command 'gcc' failed: No such file or directory";;`, /C compiler/],
  ['*import*) fail ImportError;;', /the log has its output/],
] as const) {
  test(`a failure gives the advice ${advice} and leaves nothing behind`, async () => {
    const { done, environment } = installWith(cases);
    await assert.rejects(done, advice);
    assert.equal(fs.existsSync(environment), false);
  });
}

test('a Python that is too old is passed over', async () => {
  const searchPath = writeFiles(temporaryFolder(), { python3: '#!/bin/sh\nexit 1\n' });
  const around = { folders: [], trusted: true, searchPath };
  await assert.rejects(findPython('', around), /3\.11 or later was not found/);
  writeFiles(searchPath, { 'python3.12': '#!/bin/sh\n' });
  assert.equal(await findPython('', around), path.join(searchPath, 'python3.12'));
});
