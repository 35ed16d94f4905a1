/** The exploration view on a bare page in Chromium, with a host that records what it is asked. */
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { launch } from '../../playground/tools/browser';
import type { Findings, Schedule } from '../findings';

const bundle = (name: string) =>
  buildSync({
    entryPoints: [fileURLToPath(new URL(`../${name}`, import.meta.url))],
    bundle: true,
    write: false,
    globalName: 'view',
  }).outputFiles[0]?.text;

const browser = await launch();
after(() => browser.close());
const page = await browser.newPage();
await page.addScriptTag({ content: bundle('exploration.ts') });
await page.addStyleTag({ content: bundle('views.css') });

const show = (findings: Partial<Findings>) =>
  page.evaluate(`{
    window.asked = [];
    const host = { reveal: (place, keep) => asked.push([place.range.start.line, keep]), grant: (wish) => asked.push(wish) };
    const usual = { states: 9, outputs: [], schedule: null, folder: 'file:///p', settings: { '--all': true }, canDebug: true };
    view.showExploration(document.body, { ...usual, ...${JSON.stringify(findings)} }, host);
  }`);
const lastAsked = () => page.evaluate('asked.at(-1)');
const texts = (selector: string) => page.locator(selector).allInnerTexts();
const at = (line: number) => ({ path: 'a.fickle', line, column: 1 });
const tap = (name: string, more = {}) => ({ objects: [{ id: 1, class: name, fields: { n: '0' }, ...more }] });

const schedule: Schedule = {
  message: 'nobody sets `n`',
  causes: [{ kind: 'loops', thread: 2, text: 'loops', ...at(4) }],
  steps: [
    { thread: 1, text: 'creates', ...at(1), changes: tap('Shut') },
    { thread: 1, text: 'opens', ...at(2), changes: { ...tap('Open'), gamma: { Tap: -1 } } },
    { thread: 2, text: 'locks', ...at(3), changes: tap('Open', { lockedBy: 2 }) },
    { thread: 2, text: 'reads', ...at(4) },
  ],
  folds: [{ kind: 'setup', thread: 1, text: 'sets up', from: 0, to: 1, leftOut: 0 }],
  cycleStart: 3,
  stepsLeftOut: 0,
  threads: [],
};

test('the keyboard walks the steps and opens folds, and each step shows what it changed', async () => {
  await show({ verdict: 'hang', schedule });
  assert.deepEqual(await texts('.headline code'), ['n']);
  assert.match((await texts('.cycle .step')).join('|'), /^2\s+reads\s+line 4$/);
  assert.equal(await page.getByRole('treeitem').count(), 4);
  await page.getByRole('treeitem', { selected: true }).press('ArrowUp');
  assert.deepEqual([await texts('del'), await texts('ins')], [['free'], ['thread 2']]);
  await page.keyboard.press('ArrowUp');
  assert.deepEqual(
    [await texts('del'), await texts('ins')],
    [
      ['0', 'Shut#1'],
      ['-1', 'Open#1'],
    ],
  );
  assert.deepEqual(await lastAsked(), [1, true]);
  for (const key of ['Home', 'ArrowRight', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  assert.deepEqual(await texts('ins'), ['new']);
  assert.deepEqual(await lastAsked(), [0, false]);
});

test('each of several failures can be debugged, and the first suggests the mark', async () => {
  const failures = ['deadlock', 'hang'].map((verdict) => ({ verdict, message: '', schedule }));
  const insert = { line: 4, column: 8, text: ' //~ may-wait' };
  const suggestedMark = { ...at(4), source: 'take();', insert, warning: 'Only if intended.' };
  await show({ verdict: 'deadlock', schedule, failures, suggestedMark });
  assert.match(await page.innerText('.fix'), /a\.fickle:4.*Only if intended/s);
  await page.getByRole('button', { name: 'Mark it //~ may-wait' }).click();
  const start = { line: 3, character: 7 };
  const place = { uri: 'file:///p/a.fickle', range: { start, end: start } };
  assert.deepEqual(await lastAsked(), { kind: 'insert', place, source: 'take();', text: insert.text });
  await page.getByRole('button', { name: '2. hang' }).click();
  assert.deepEqual(await texts('.verdict'), ['hang']);
  await page.getByRole('button', { name: 'Debug' }).click();
  assert.deepEqual(await lastAsked(), { kind: 'debug', failure: 1 });
});

test('the threads on one line share a mark', async () => {
  const waits = [3, 2].map((thread) => ({ kind: 'waits' as const, thread, text: '', ...at(4) }));
  const causes = [{ kind: 'wrote' as const, thread: 1, text: '', ...at(4) }, ...waits];
  await show({ verdict: 'deadlock', schedule: { ...schedule, causes } });
  assert.deepEqual(await page.evaluate('asked[0].marks.map(({ kind, text }) => [kind, text])'), [
    ['waits', 'threads 2 and 3 wait, thread 1 causes it'],
  ]);
});

test('a limit, notes and endless outputs are told apart from plain success', async () => {
  await show({ verdict: 'incomplete', limit: 'too many states', outputs: [['1']] });
  assert.match(await page.innerText('body'), /too many states.*may still fail.*1 distinct output so far/s);
  await show({
    verdict: 'ok',
    outputs: [['1']],
    outputsComplete: false,
    notes: [{ text: 'Endless.', ...at(7) }],
  });
  assert.match(await page.innerText('body'), /Endless\. a\.fickle:7.*the shortest/s);
});

test("threads and objects have the program's names", async () => {
  const threadNames = [
    { thread: 1, name: 'main', hasEnded: true },
    { thread: 2, name: 'Cook.run', hasEnded: false },
  ];
  await show({
    verdict: 'hang',
    schedule: { ...schedule, threadNames, objectNames: [{ id: 1, name: 'sink.tap' }] },
  });
  assert.match(await page.innerText('.causes'), /Thread 2 \(Cook\.run\) loops/);
  assert.match(await page.innerText('.threads'), /1\s+main \(ends\)\s+2\s+Cook\.run/);
  assert.match(await page.innerText('.heap'), /sink\.tap \(Open#1\)/);
});

test('ok says what it has not shown, and offers to look for starvation with the other options', async () => {
  const unreached = [
    { ...at(3), source: 'assert x;', endLine: 3, endColumn: 9, isAssertion: true },
    { ...at(5), source: 'f();', endLine: 7, endColumn: 2, isAssertion: false },
  ];
  await show({ verdict: 'ok', unreached, mayStarve: true });
  assert.match((await texts('.unreached')).join('|'), /shown nothing.*assert x;.*\|.*f\(\); … to line 7/s);
  assert.deepEqual(await page.evaluate('asked[0].marks.map(({ place }) => place.range.end)'), [
    { line: 2, character: 8 },
    { line: 6, character: 1 },
  ]);
  await page.getByRole('button', { name: 'Look for starvation' }).click();
  assert.deepEqual(await lastAsked(), { kind: 'explore', settings: { '--all': true, '--starvation': true } });
});

test('a program with errors shows them, and no search', async () => {
  await show({ verdict: 'invalid', diagnostics: [{ ...at(2), code: 'unknown-name', message: 'no `x`' }] });
  assert.match(await page.innerText('body'), /1 error, so it was not explored\.\s+a\.fickle:2 no x\s*$/);
});
