import { writeFiles } from '../files';
import { BROKEN_KETTLE } from './programs';
import { scenariosIn } from './scenario';

const scenario = scenariosIn({
  serverOnPath: false,
  files: {
    'kettle.fickle': BROKEN_KETTLE,
    'old-python': '#!/bin/sh\nexit 1\n',
    '.vscode/settings.json': '{"fickle.server.python": "./old-python"}',
  },
});

scenario('an installation that fails says what to do', async (window) => {
  await window.open('kettle.fickle');
  await window.notification('was not found').getByRole('button', { name: 'Install', exact: true }).click();
  await window.notification('is not Python 3.11 or later').waitFor();
});

scenario('the bundled server is installed and checks the file', async (window) => {
  writeFiles(window.folder, { '.vscode/settings.json': '{"fickle.server.path": "./absent"}' });
  await window.notification('is not an executable file').waitFor();
  writeFiles(window.folder, { '.vscode/settings.json': '{}' });
  await window.notification('was not found').getByRole('button', { name: 'Install', exact: true }).click();
  await window.inEditor('.squiggly-error').waitFor({ timeout: 300_000 });
});
