/** The same visit to the playground in Firefox and in WebKit. The tests in the folder above use Chromium. */
import assert from 'node:assert/strict';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { decodeLink, encodeLink } from '../../link';
import { ROOT, serve } from '../../tools/server';
import { BACKSPACE, type Browser, eventually } from './browser';
import { launchFirefox } from './firefox';
import { launchWebKit } from './webkit';

type Site = Awaited<ReturnType<typeof serve>>;

const EDITOR = '.cm-editor:not([inert]) .cm-content';
const RACE = 'int[] a := new int[1];\nspawn(a[0] := 1);\nassert a[0] == 0; // Zoë ⇓\n';

/** Waits until the page shows the text in an element that matches the selector. */
async function see(browser: Browser, selector: string, text: string): Promise<void> {
  const isShown = `[...document.querySelectorAll(${JSON.stringify(selector)})].some(
    (element) => element.getClientRects().length && element.textContent.includes(${JSON.stringify(text)}))`;
  if (await eventually(() => browser.evaluate(isShown))) return;
  const page = await browser.evaluate('document.body.innerText');
  assert.fail(`"${text}" did not appear in ${selector}. The page shows:\n${page}`);
}

/** Types at the end of a short file, where a click below its text puts the cursor. */
async function append(browser: Browser, text: string): Promise<void> {
  await browser.click(EDITOR);
  await browser.type(text);
  await see(browser, EDITOR, text);
}

async function loadFirstLesson(browser: Browser, site: Site): Promise<void> {
  await browser.open(site.url);
  await see(browser, '#lesson-text', 'Fickle');
  await see(browser, '#status', 'No problems');
  await see(browser, '.hint', 'this:');
  // A page that is still loading when the service worker takes over can be missed, so the visit waits here.
  const isKept = () => browser.evaluate('navigator.serviceWorker.controller !== null');
  assert.ok(await eventually(isKept), 'The service worker did not take over the page.');
}

async function makeAndMendError(browser: Browser): Promise<void> {
  const fragment = encodeLink({ files: { 'race.fickle': RACE }, open: 'race.fickle', panel: 'problems' });
  await browser.evaluate(`location.hash = '${fragment}'`);
  await see(browser, EDITOR, 'spawn');
  await append(browser, 'missing;');
  await see(browser, 'article.error', 'missing');
  await see(browser, '.cm-lintRange-error', 'missing');
  await browser.type(`${BACKSPACE.repeat('missing;'.length)}2;`);
  await see(browser, EDITOR, '2;');
  await see(browser, '#status', 'No problems');
}

async function exploreRace(browser: Browser): Promise<void> {
  await browser.click('#explore');
  await see(browser, '.verdict', 'assertion');
  await see(browser, '.cm-line[data-mark]', 'assert');
}

async function shareAndFollowLink(browser: Browser, site: Site): Promise<void> {
  await browser.click('#share');
  await see(browser, '#sharing', 'This link');
  const link = String(await browser.evaluate('document.getElementById("link").value'));
  assert.equal(decodeLink(new URL(link).hash)?.files['race.fickle'], `${RACE}2;`);
  // The link is followed from another page and with no saved work, as its recipient would follow it.
  await browser.open(`${site.url}licences.txt`);
  await browser.evaluate('localStorage.clear()');
  await browser.open(link);
  await see(browser, EDITOR, '// Zoë ⇓');
  await see(browser, '#status', 'No problems');
}

async function reloadOffline(browser: Browser, site: Site): Promise<void> {
  await append(browser, 'lost;');
  await see(browser, '#status', '1 problem');
  site.close();
  await browser.evaluate('window.isOldPage = true');
  await browser.reload();
  assert.ok(await eventually(() => browser.evaluate('!window.isOldPage')), 'The page was not reloaded.');
  await see(browser, EDITOR, 'lost;');
  await see(browser, 'article.error', 'lost');
}

const STEPS = [loadFirstLesson, makeAndMendError, exploreRace, shareAndFollowLink, reloadOffline];

for (const [name, launch] of Object.entries({ Firefox: launchFirefox, WebKit: launchWebKit }))
  test(`${name} loads the playground, shows an error, explores, follows a link and reloads offline`, async (t) => {
    const home = join(ROOT, 'build/browsers', name);
    rmSync(home, { recursive: true, force: true });
    mkdirSync(home, { recursive: true });
    const site = await serve(0, '/some/course/');
    t.after(site.close);
    const browser = await launch(home);
    t.after(browser.close);
    for (const step of STEPS) {
      const start = performance.now();
      await step(browser, site);
      t.diagnostic(`${step.name}: ${Math.round((performance.now() - start) / 1000)} s`);
    }
  });
