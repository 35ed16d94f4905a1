import type { Entry } from './address';
import { byId, clearNotice } from './dom';
import { createEditor } from './editor/editor';
import { Runner } from './engine/runner';
import { Server } from './engine/server';
import { ProjectOptions } from './options';
import { setUpEmbedded } from './page/embedded';
import { setUpFileTabs } from './page/file-tabs';
import { setUpMenu } from './page/menu';
import { setUpPanels } from './page/panels';
import { Projects } from './page/projects';
import { setUpSharing } from './page/share';
import { setUpSplitter } from './page/splitter';
import { setUpStatus } from './page/status';
import { setUpTheme } from './page/theme';
import { explorePanel } from './panels/explore';
import { infoPanel } from './panels/info';
import { problemsPanel } from './panels/problems';
import { runPanel } from './panels/run';
import { translatePanel } from './panels/translate';
import { setUpLessonPane } from './tour/pane';
import { Tours } from './tour/tours';

declare const GALLERY: Entry[];
declare const TOUR: Record<string, string>;

const PANELS = [problemsPanel, infoPanel, runPanel, explorePanel, translatePanel];
const BLANKS: Entry[] = ['fickle', 'statej', 'mcl', 'sharing'].map((dialect) => ({
  address: `new/${dialect}`,
  group: 'New',
  title: `New .${dialect} file`,
  files: { [`main.${dialect}`]: '' },
  open: `main.${dialect}`,
}));

const isEmbedded = new URLSearchParams(location.search).has('embed');
document.body.classList.toggle('embedded', isEmbedded);
setUpTheme();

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
    // A page of notes may hold many playgrounds, so those wait for a sign that they will be run.
    if (state.kind === 'ready' && !isEmbedded) runner.prepare();
  },
);
const runner = new Runner((isBusy, isStarting) => {
  document.body.classList.toggle('starting', isStarting);
  byId<HTMLButtonElement>('stop').disabled = !isBusy;
});
const options = new ProjectOptions(files);
const context = { ...editor, runner, options };
const panels = setUpPanels(context, PANELS);
const projects = new Projects(files, options, [...GALLERY, ...BLANKS], new Tours(TOUR), {
  welcome: isEmbedded ? '#example/game' : '#tour',
  isEmbedded,
  show({ panel, line }) {
    if (panel) panels.show(panel);
    if (line) files.goToLine(line);
  },
});

files.on(['project', 'renewed', 'cursor'], clearNotice);
setUpFileTabs(editor);
setUpMenu(projects, files);
setUpSharing(projects, files, panels);
if (!isEmbedded) setUpLessonPane(context, projects, panels);
await projects.start();
setUpSplitter(byId('splitter'), isEmbedded ? undefined : 'editor');
files.on(['project'], () => runner.stop());
files.on(['files'], () => server.writeFiles());
files.on(['text', 'files'], () => server.edited());
byId('stop').onclick = () => runner.stop();
files.on(['text'], () => client.serverCapabilities && runner.prepare());
for (const id of ['actions', 'check'])
  byId(id).onpointerenter = () => client.serverCapabilities && runner.prepare();

if (isEmbedded) {
  setUpEmbedded(files);
  // A page of notes may hold many of these, so each waits until it is touched.
  for (const type of ['pointerdown', 'focusin']) addEventListener(type, () => server.start(), { once: true });
} else {
  server.start();
  if (!projects.lesson && matchMedia('(pointer: fine)').matches) files.view.focus();
}
