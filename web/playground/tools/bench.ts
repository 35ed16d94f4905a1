/** The time from opening the page to its first diagnostics, against bare Pyodide's load in the same browser. */
import type { Page } from 'playwright-core';
import { encodeLink } from '../link';
import { launch } from './browser';
import { gallery } from './gallery';
import { ROOT, serve } from './server';

const ROUNDS = 3;
const MOST = 2;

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
} finally {
  await browser.close();
  site.close();
  peer.close();
}
