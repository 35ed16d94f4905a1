import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';

import { FICKLE } from './launch';
import { BROKEN_KETTLE } from './programs';
import { scenariosIn } from './scenario';
import { eventually } from './window';

const LEAVES_A_MARK = `#!/bin/sh\ntouch "$0.ran"\nexec "${path.resolve(FICKLE)}" "$@"\n`;
const PROGRAMS = ['tools/fickle', '.venv/bin/fickle'];

const scenario = scenariosIn({
  trusted: false,
  files: {
    'kettle.fickle': BROKEN_KETTLE,
    '.vscode/settings.json': '{"fickle.server.path": "${workspaceFolder}/tools/fickle"}',
    ...Object.fromEntries(PROGRAMS.map((program) => [program, LEAVES_A_MARK])),
  },
});

const ranIn = (folder: string) =>
  PROGRAMS.filter((program) => fs.existsSync(path.join(folder, `${program}.ran`)));

scenario('an untrusted workspace is checked, and none of its programs run', async (window) => {
  await window.open('kettle.fickle');
  await window.statusItem('Restricted Mode').waitFor();
  await window.errors(1);
  assert.deepEqual(ranIn(window.folder), []);
});

scenario("once trusted, the workspace's setting is followed", async (window) => {
  await window.command('Workspaces: Manage Workspace Trust');
  await window.page
    .locator('.workspace-trust-editor')
    .getByRole('button', { name: /^Trust\b/ })
    .first()
    .click();
  await eventually(() => assert.deepEqual(ranIn(window.folder), ['tools/fickle']));
});
