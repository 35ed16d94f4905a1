import assert from 'node:assert/strict';

import { KETTLE, STUCK_GATES } from './programs';
import { scenariosIn } from './scenario';
import { eventually } from './window';

const scenario = scenariosIn({});

scenario('F5 stops at a breakpoint with no launch.json, and steps both ways', async (window) => {
  await window.openNew({ 'kettle.fickle': `${KETTLE}(new Cold).boil();\n` });
  await window.shows(/this: Hot/);
  await window.goTo(6, 5);
  await window.press('F9', 'F5');
  await window.showsVariable(/this.*Cold#1/);
  await window.showsVariable(/Kettle = -1/);
  await window.press('F10');
  await window.showsVariable(/this.*Hot#1/);
  await window.page.getByRole('button', { name: /^Step Back/ }).click();
  await window.showsVariable(/this.*Cold#1/);
  await window.statusItem('Ln 6, Col 5').waitFor();
  await window.stopDebugging();
});

scenario('a failing schedule opens in the debugger, with what each thread waits for', async (window) => {
  await window.openNew({ 'gates.statej': STUCK_GATES });
  await window.command('Fickle: Explore Every Schedule');
  await window.page.locator('.monaco-list-row', { hasText: 'creates Walker' }).first().waitFor();
  await window.command('Fickle: Debug Failing Schedule');
  await window.inEditor('.exception-widget').filter({ hasText: 'deadlock' }).waitFor();
  await window.page
    .locator('.debug-call-stack .thread', { hasText: /thread 2: waits to call pass/ })
    .waitFor();
  await window.stopDebugging();
});

scenario('the diagram follows edits, and a click goes to the source', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await window.command('Fickle: Show Diagram');
  const states = window.webview().locator('svg[aria-label="States of Kettle"]');
  await eventually(async () =>
    assert.deepEqual(await states.locator('text').allTextContents(), ['boil', 'Cold', 'Hot']),
  );
  await window.goTo(10, 46);
  await window.type(' void __cool__() { this!!Cold }');
  await states.getByText('__cool__').waitFor();
  await states.getByText('boil').click();
  await window.statusItem('Ln 6, Col 13').waitFor();
  await window.command('View: Close Editors in Other Groups');
});

scenario('a derivation opens beside the code', async (window) => {
  await window.openNew({ 'kettle.fickle': KETTLE });
  await window.shows(/this: Hot/);
  await window.goTo(5, 5);
  await window.command('Fickle: Show Typing Derivation');
  await window.page
    .locator('.monaco-editor[data-uri^="fickle-document"] .view-line', { hasText: '(recl)' })
    .waitFor();
});
