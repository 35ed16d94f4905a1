/**
 * The time from opening the page to its first diagnostics, against bare Pyodide's load in the same browser. Then the
 * time of a command in a worker that was waiting, against that in a new one.
 */
import type { Page } from 'playwright-core';
import { encodeLink } from '../link';
import { launch } from './browser';
import { gallery } from './gallery';
import { ROOT, serve } from './server';

const ROUNDS = 3;
const MOST = 2;
const MOST_OF_COLD = 0.25;
const PAUSE_MS = 5000;

const site = await serve();
const peer = await serve(0, '/', `${ROOT}web/node_modules/pyodide`);
const browser = await launch();
const game = gallery(`${ROOT}examples`).find(({ title }) => title === 'game')?.files['game.fickle'];
const link = site.url + encodeLink({ files: { 'game.fickle': `${game}\nmissing();` }, open: 'game.fickle' });

/** Every visit is a first one, with empty caches. */
async function visit<T>(measure: (page: Page) => Promise<T>): Promise<T> {
  const context = await browser.newContext();
  context.setDefaultTimeout(120_000);
  return measure(await context.newPage()).finally(() => context.close());
}

async function bare(page: Page): Promise<number> {
  await page.goto(`${peer.url}package.json`);
  const script = `import { loadPyodide } from '${peer.url}pyodide.mjs'; await loadPyodide(); postMessage(0);`;
  return page.evaluate(async (source) => {
    const start = performance.now();
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })), {
      type: 'module',
    });
    await new Promise((resolve, reject) => Object.assign(worker, { onmessage: resolve, onerror: reject }));
    return performance.now() - start;
  }, script);
}

async function playground(page: Page) {
  const timeOf = async (selector: string) => {
    const found = await page.waitForFunction(
      (s) => document.querySelector(s) && performance.now(),
      selector,
      { polling: 20 },
    );
    return Number(await found.jsonValue());
  };
  await page.goto(link, { waitUntil: 'commit' });
  return { editable: await timeOf('.cm-content'), checked: await timeOf('.has-errors') };
}

/** Times a command in a new worker, after a pause in the same one, and straight after that. */
async function starts(page: Page, command: string): Promise<number[]> {
  await page.goto(`${site.url}licences.txt`);
  return page.evaluate(
    async ({ command, pause }) => {
      const worker = new Worker('worker.js', { type: 'module' });
      const times = [];
      for (const wait of [0, pause, 0]) {
        await new Promise((resolve) => setTimeout(resolve, wait));
        const start = performance.now();
        worker.postMessage({ kind: 'files', files: { 'a.fickle': 'print(1); //~ prints 1\n' } });
        worker.postMessage({ kind: 'command', args: [command, 'a.fickle'] });
        worker.postMessage({ kind: 'renew' });
        await new Promise((resolve, reject) => {
          worker.onmessage = ({ data }) => {
            if (data.kind === 'crash' || data.status) reject(new Error(JSON.stringify(data)));
            else if (data.kind === 'exit') resolve(data);
          };
        });
        times.push(performance.now() - start);
      }
      return times;
    },
    { command, pause: PAUSE_MS },
  );
}

try {
  // This fills the hosts' stores of compressed files.
  await visit(bare);
  await visit(playground);
  const rounds = [];
  for (let i = 0; i < ROUNDS; i++) rounds.push({ bare: await visit(bare), ...(await visit(playground)) });
  const median = (values: number[]) => values.sort((a, b) => a - b)[ROUNDS >> 1] ?? Number.NaN;
  const ratio = median(rounds.map((round) => round.checked / round.bare));
  console.log(
    `playground, editable:          ${median(rounds.map((round) => round.editable)).toFixed(0)} ms`,
  );
  console.log(`playground, first diagnostics: ${median(rounds.map((round) => round.checked)).toFixed(0)} ms`);
  console.log(`bare Pyodide:                  ${median(rounds.map((round) => round.bare)).toFixed(0)} ms`);
  console.log(`ratio: ${ratio.toFixed(2)} (at most ${MOST}${ratio > MOST ? ': missed' : ''})`);
  for (const command of ['run', 'explore', 'test']) {
    const [cold = 0, warm = 0, next = 0] = await visit((page) => starts(page, command));
    const verdict = `at most ${MOST_OF_COLD}${warm / cold > MOST_OF_COLD ? ': missed' : ''}`;
    console.log(
      `playground, ${command}: cold ${cold.toFixed(0)} ms, warm ${warm.toFixed(0)} ms, ` +
        `ratio ${(warm / cold).toFixed(2)} (${verdict}); straight after another ${(next / cold).toFixed(2)}`,
    );
  }
} finally {
  await browser.close();
  site.close();
  peer.close();
}
