/** Drives WebKitGTK, which has Safari's engine, by the W3C's WebDriver protocol. */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { type Browser, closedPort, environmentIn, eventually, PATIENCE_MS, WINDOW } from './browser';

/** The key under which the protocol gives an element's id. */
const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';

/** Sends one command to the driver, and gives its value or throws its error. */
async function send(method: string, url: string, parameters?: object) {
  // Each command has its own connection, so that none is sent on one that the driver is closing.
  const headers = { 'content-type': 'application/json', connection: 'close' };
  const response = await fetch(url, { method, headers, body: JSON.stringify(parameters) });
  const { value } = await response.json();
  assert.ok(response.ok, `WebKit refused ${method} ${url}: ${JSON.stringify(value)}`);
  return value;
}

/** Starts a screen that is not shown, since WebKitGTK has no headless mode, and gives its name for `DISPLAY`. */
async function startScreen(signal: AbortSignal): Promise<string> {
  const screen = `${WINDOW.width}x${WINDOW.height}x24`;
  const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', screen], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  signal.addEventListener('abort', () => xvfb.kill());
  await once(xvfb, 'spawn');
  for await (const number of createInterface(xvfb.stdout)) return `:${number}`;
  throw new Error('Xvfb ended before it had a screen.');
}

/** Starts the driver, and gives its address once it answers. */
async function startDriver(home: string, signal: AbortSignal): Promise<string> {
  const env = {
    ...environmentIn(home),
    DISPLAY: await startScreen(signal),
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    NO_AT_BRIDGE: '1',
  };
  const port = await closedPort();
  const driver = spawn('WebKitWebDriver', ['--host=127.0.0.1', `--port=${port}`], { env, stdio: 'ignore' });
  signal.addEventListener('abort', () => driver.kill());
  await once(driver, 'spawn');
  const url = `http://127.0.0.1:${port}`;
  const answers = () => send('GET', `${url}/status`).catch(() => false);
  assert.ok(await eventually(answers), 'WebKitWebDriver did not start.');
  return url;
}

/** Opens a window, and gives the address of its session. */
async function startSession(driver: string): Promise<string> {
  const proxy = `127.0.0.1:${await closedPort()}`;
  const alwaysMatch = {
    proxy: { proxyType: 'manual', httpProxy: proxy, sslProxy: proxy, noProxy: ['127.0.0.1'] },
    timeouts: { pageLoad: PATIENCE_MS, script: PATIENCE_MS },
    'webkitgtk:browserOptions': { args: ['--automation'] },
  };
  const { sessionId } = await send('POST', `${driver}/session`, { capabilities: { alwaysMatch } });
  return `${driver}/session/${sessionId}`;
}

/** Starts the system's WebKit, unable to reach anything but loopback. */
export async function launchWebKit(home: string): Promise<Browser> {
  const processes = new AbortController();
  const session = await startDriver(home, processes.signal)
    .then(startSession)
    .catch((error) => {
      processes.abort();
      throw error;
    });
  const post = (command: string, parameters = {}) => send('POST', `${session}/${command}`, parameters);
  return {
    open: (url) => post('url', { url }),
    reload: () => post('refresh'),
    evaluate: (expression) => post('execute/sync', { script: `return ${expression}`, args: [] }),
    async click(selector) {
      const element = await post('element', { using: 'css selector', value: selector });
      await post(`element/${element[ELEMENT]}/click`);
    },
    type(text) {
      const actions = [...text].flatMap((value) => ['keyDown', 'keyUp'].map((type) => ({ type, value })));
      return post('actions', { actions: [{ type: 'key', id: 'keyboard', actions }] });
    },
    close: () => send('DELETE', session).finally(() => processes.abort()),
  };
}
