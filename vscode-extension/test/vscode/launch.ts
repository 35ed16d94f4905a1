/** Starts real VS Code with the packaged extension: code-server on loopback, shown in headless Chromium. */
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { chromium, type Browser } from 'playwright-core';

import { findOnPath } from '../../src/locate';
import { EXTENSION, temporaryFolder, writeFiles } from '../files';
import { Window } from './window';

export const FICKLE = process.env.FICKLE ?? path.resolve(EXTENSION, '../.venv/bin/fickle');
const CODE_SERVER = path.join(EXTENSION, '.cache/code-server');
const NODE = path.join(CODE_SERVER, 'bin/node');
const ENTRY = path.join(CODE_SERVER, 'node_modules/code-server/out/node/entry.js');

const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'editor.quickSuggestions': { other: 'off' },
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  // Otherwise a walkthrough's step takes the focus a quarter of a second after it is chosen, from whatever has it then.
  'workbench.reduceMotion': 'on',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
};

export interface Setup {
  /** The workspace's files. */
  files?: Record<string, string>;
  settings?: object;
  serverOnPath?: boolean;
  pythonOnPath?: boolean;
  trusted?: boolean;
  /** Opens no folder. `Window.folder` is then the user's home. */
  empty?: boolean;
  size?: { width: number; height: number };
  scale?: number;
}

export async function launch(setup: Setup = {}): Promise<Window> {
  const { files = {}, serverOnPath = true, trusted = true, size = { width: 1280, height: 800 } } = setup;
  const root = writeFiles(temporaryFolder(), {
    // The user's start-up files would change PATH.
    shell: '#!/bin/sh\nexec /bin/bash --norc\n',
    'config.yaml': 'auth: none\n',
    'data/User/settings.json': JSON.stringify({ ...QUIET_SETTINGS, ...setup.settings }),
  });
  const folder = path.join(root, 'project');
  fs.mkdirSync(folder);
  writeFiles(folder, files);

  const code = [
    ENTRY,
    `--user-data-dir=${root}/data`,
    `--extensions-dir=${root}/extensions`,
    `--config=${root}/config.yaml`,
  ];
  // VSCODE_CLI keeps VS Code from taking PATH from a login shell.
  const env = {
    ...process.env,
    PATH: searchPath(root, serverOnPath, setup.pythonOnPath ?? true),
    SHELL: path.join(root, 'shell'),
    EXTENSIONS_GALLERY: '{}',
    VSCODE_CLI: '1',
    ...(setup.empty && { HOME: folder }),
  };
  execFileSync(NODE, [...code, '--install-extension', path.join(EXTENSION, 'fickle.vsix')], { env });

  const disabled = ['telemetry', 'update-check', 'proxy', ...(trusted ? ['workspace-trust'] : [])];
  const flags = [
    '--bind-addr=127.0.0.1:0',
    `--session-socket=${root}/session`,
    ...disabled.map((name) => `--disable-${name}`),
  ];
  const server = spawn(NODE, [...code, ...flags], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  let browser: Browser | undefined;
  const close = async () => {
    await browser?.close();
    if (server.exitCode !== null) return;
    process.kill(-server.pid!, 'SIGKILL'); // its whole group: the extension host and the language server too
    await once(server, 'exit');
  };
  try {
    const address = await addressOf(server);
    browser = await launchChromium();
    const page = await browser.newPage({ viewport: size, deviceScaleFactor: setup.scale });
    page.setDefaultTimeout(60_000);
    await page.goto(setup.empty ? `${address}?ew=true` : `${address}?folder=${encodeURIComponent(folder)}`);
    await page
      .locator(setup.empty ? '.statusbar-item' : '.explorer-folders-view')
      .first()
      .waitFor();
    return new Window(page, folder, close);
  } catch (error) {
    await close();
    throw error;
  }
}

/** This process's PATH, on which the server under test is the only one, or there is none. */
function searchPath(root: string, withServer: boolean, withPython: boolean): string {
  const own = path.join(root, 'bin');
  fs.mkdirSync(own);
  if (withServer) fs.symlinkSync(path.resolve(FICKLE), path.join(own, 'fickle'));
  if (!withPython) {
    for (const name of fs.readdirSync('/usr/bin'))
      if (!/^(py|fickle$|node$)/.test(name)) fs.symlinkSync(`/usr/bin/${name}`, path.join(own, name));
    return own;
  }
  const others = process.env
    .PATH!.split(path.delimiter)
    .filter((folder) => !fs.existsSync(path.join(folder, 'fickle')));
  return [own, ...others].join(path.delimiter);
}

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = '';
    server.stdout!.on('data', (chunk) => {
      const address = /http:\/\/127\.0\.0\.1:\d+\//.exec((output += chunk));
      if (address) resolve(address[0]);
    });
    server.on('exit', () => reject(new Error(`code-server ended early:\n${output}`)));
  });
}

function launchChromium(): Promise<Browser> {
  const around = { folders: [], trusted: true, searchPath: process.env.PATH! };
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const executablePath = process.env.CHROMIUM ?? names.flatMap((name) => findOnPath(name, around))[0];
  if (!executablePath) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its path.');
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1',
  ];
  return chromium.launch({ executablePath, args });
}
