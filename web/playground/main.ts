import { byId } from './dom';
import { createEditor } from './editor/editor';
import { Runner } from './engine/runner';
import { Server } from './engine/server';
import { setUpFileTabs } from './page/file-tabs';
import { setUpPanels } from './page/panels';
import { setUpProjects } from './page/projects';
import { setUpStatus } from './page/status';
import { explorePanel } from './panels/explore';
import { infoPanel } from './panels/info';
import { problemsPanel } from './panels/problems';
import { runPanel } from './panels/run';
import { translatePanel } from './panels/translate';

const PANELS = [problemsPanel, infoPanel, runPanel, explorePanel, translatePanel];

const isEmbedded = new URLSearchParams(location.search).has('embed');
document.body.classList.toggle('embedded', isEmbedded);

const editor = createEditor(byId('editors'));
const { client, files } = editor;
const showState = setUpStatus(editor);
const server = new Server(
  client,
  () => files.project.files,
  (state) => {
    showState(state);
    // Not sooner, or the engine would be downloaded twice at once.
    if (state.kind === 'ready') navigator.serviceWorker?.register('offline.js').catch(console.warn);
  },
);
const runner = new Runner((isBusy) => {
  byId<HTMLButtonElement>('stop').disabled = !isBusy;
});

setUpFileTabs(editor, () => save());
const save = setUpProjects(files, isEmbedded);
setUpPanels({ ...editor, runner }, PANELS);
files.on(['project'], () => runner.stop());
files.on(['files'], () => server.writeFiles());
files.on(['text', 'files'], () => server.edited());
byId('stop').onclick = () => runner.stop();
byId('actions').onpointerenter = () => client.serverCapabilities && runner.prepare();
byId('theme').onclick = () => document.documentElement.classList.toggle('other-theme');

if (isEmbedded) {
  // A page of notes may hold many of these, so each waits until it is touched.
  for (const type of ['pointerdown', 'focusin']) addEventListener(type, () => server.start(), { once: true });
} else {
  server.start();
  if (matchMedia('(pointer: fine)').matches) files.view.focus();
}
