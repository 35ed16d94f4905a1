/** A new user's first minutes: an empty window, on a machine with no Python. Leaves a picture of each screen. */
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';

import { EXTENSION } from '../files';
import { scenariosIn } from './scenario';
import { eventually, type Window } from './window';

const size = { width: 1440, height: 900 };
const scenario = scenariosIn({ empty: true, serverOnPath: false, pythonOnPath: false, size });

const picture = (window: Window, name: string) =>
  window.page.screenshot({ path: path.join(EXTENSION, '.cache/welcome', `${name}.png`) });

async function press(window: Window, step: string, button: string): Promise<void> {
  const row = window.page.locator(`.getting-started-step[data-step-id$="#${step}"]`);
  if (!(await row.getAttribute('class'))?.includes('expanded')) await row.locator('.step-title').click();
  await row.locator('.monaco-button', { hasText: button }).click();
}

scenario('the walkthrough goes from an empty window to a debugged race', async (window) => {
  const { page } = window;
  const done = (count: number) =>
    eventually(async () =>
      assert.equal(await page.locator('.getting-started-step .codicon.complete').count(), count),
    );
  await window.command('Fickle: Get Started');
  await eventually(async () =>
    assert.ok(
      await page.locator('.getting-started-media img').evaluate((i: HTMLImageElement) => i.naturalWidth),
    ),
  );
  await picture(window, '0-start');

  await press(window, 'open', 'Open the Example');
  await window.shows(/this: Stone/);
  await window.statusItem('Fickle: portable').waitFor();
  await done(1);
  await picture(window, '1-open');

  await press(window, 'run', 'Run the Program');
  await page.locator('.output-view', { hasText: /soars|stares/ }).waitFor();
  await done(2);
  await picture(window, '2-run');

  await press(window, 'error', 'Open a Wrong Program');
  await window.errors(3);
  // The hover moves when the method's description joins the error.
  await window.pointAtError(/member-not-in-state.*Method of/);
  await picture(window, '3-error');
  await window.inEditor('.monaco-hover a.code-link').click();
  await window.rendered('.markdown-body pre code', 'root class');
  await done(3);
  await picture(window, '3-explanation');

  await press(window, 'explore', 'Explore');
  await window.rendered('.verdict.ok');
  await done(4);
  await picture(window, '4-explore');

  await press(window, 'race', 'Explore Without γ');
  await window.rendered('.causes');
  await done(5);
  await picture(window, '5-race');

  await press(window, 'debug', 'Debug the Race');
  await window.showsVariable(/this.*Stone#1/);
  await done(6);
  await picture(window, '6-debug');
  await page.getByRole('button', { name: /^Step Back/ }).click();
  await window.showsVariable(/this.*Flying#1/);
  await picture(window, '6-back');
  await window.stopDebugging();
  assert.deepEqual(fs.readdirSync(path.join(window.folder, 'Fickle Examples/game')), ['game.fickle']);
});

scenario('an edited copy of an example is never overwritten', async (window) => {
  await window.command('View: Close All Editors');
  const mine = path.join(window.folder, 'Fickle Examples/parcel/parcel.fickle');
  fs.mkdirSync(path.dirname(mine), { recursive: true });
  fs.writeFileSync(mine, 'print("mine");\n');
  for (const [choice, text] of [
    ['my edited', /print\("mine"\)/],
    ['an unedited', /root class Parcel/],
  ] as const) {
    await window.command('Fickle: Open Example');
    const input = window.page.getByPlaceholder('Choose an example');
    await input.waitFor();
    await picture(window, 'examples');
    await input.fill('parcel');
    await window.pickRow('parcel');
    await window.page.locator('.quick-input-list .monaco-list-row', { hasText: choice }).click();
    await window.shows(text);
  }
  assert.equal(fs.readFileSync(mine, 'utf8'), 'print("mine");\n');
});

scenario('the tour has its pictures with no network', async (window) => {
  await window.command('Fickle: Show Tour in Pictures');
  const images = await window.rendered('.markdown-body img');
  await eventually(async () => {
    const loaded = await images.evaluateAll((all: HTMLImageElement[]) => all.map((i) => i.naturalWidth > 0));
    assert.deepEqual(loaded, Array(5).fill(true));
  });
  await picture(window, 'tour');
});

scenario("the tutorial's race is debugged as its last section says", async (window) => {
  const { page } = window;
  const tutorial = fs.readFileSync(path.join(EXTENSION, '../docs/tutorial.md'), 'utf8');
  let program = /```fickle\n(.*?)```/s.exec(tutorial)?.[1] ?? '';
  for (const [, old = '', added = ''] of tutorial.matchAll(/```diff\n-(.*\n)((?:\+.*\n)+)/g))
    program = program.replace(old, added.replace(/^\+/gm, ''));
  await window.command('View: Close All Editors');
  await window.openNew({ 'book.fickle': program });
  await window.command('Fickle: Explore Without γ');
  await (await window.rendered('button', 'Debug this schedule')).click();
  await window.showsVariable(/this.*Shelved#1/);
  await page.getByRole('button', { name: /^Step Back/ }).click();
  await window.showsVariable(/this.*Lent#1/);
  await page
    .locator('.debug-breakpoints .monaco-list-row', { hasText: 'Re-classifications' })
    .getByRole('checkbox')
    .click();
  await page.getByRole('button', { name: /^Continue/ }).click();
  await window.inEditor('.exception-widget').filter({ hasText: 'about to become Shelved' }).waitFor();
  await picture(window, 'tutorial');
  await window.stopDebugging();
});
