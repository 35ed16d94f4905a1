import { scenariosIn } from './scenario';
import { eventually, type Window } from './window';

const scenario = scenariosIn({
  files: {
    'bell.fickle': 'class Bell { int ring() { 1 } }\n',
    'door.fickle': 'class Door { int knock(Bell bell) { bell.wring() } }\n',
    'gate.fickle': 'class Gate { int knock(Bell bell) { bell.wring() } }\n',
  },
});

async function problems(window: Window, count: number): Promise<void> {
  const counter = window.page.locator('.statusbar-item[id="status.problems"]');
  await counter.filter({ hasText: new RegExp(`^\\s*${count}\\s+0\\s*$`) }).waitFor();
}

scenario('errors go that are mended in files that were never shown', async (window) => {
  await window.open('bell.fickle');
  await problems(window, 2);
  await window.command('Search: Replace in Files');
  await window.page.locator('.search-view textarea:focus').waitFor();
  await window.type('wring');
  await window.press('Tab');
  await window.type('ring');
  await window.page.locator('.search-view .messages', { hasText: '2 results in 2 files' }).waitFor();
  await eventually(async () => {
    await window.page.locator('.search-view .codicon-search-replace-all').first().click({ timeout: 3000 });
    await window.page
      .locator('.monaco-dialog-box .monaco-button', { hasText: 'Replace' })
      .click({ timeout: 3000 });
  });
  await problems(window, 0);
});

scenario('a hidden tab and a closed file follow an edit and its undoing', async (window) => {
  await window.open('door.fickle');
  await window.command('View: Keep Editor');
  await window.open('bell.fickle');
  await window.goTo(1, 18);
  await window.type('s');
  await problems(window, 2);
  await window.press('Control+Z');
  await problems(window, 0);
});
