/** Which project is on the page: a link's, an example or the user's own. The first edit makes it their own. */
import { html } from '../../views/dom';
import { byId, tell } from '../dom';
import type { Files } from '../editor/workspace';
import { decodeLink, encodeLink } from '../link';
import type { Project } from '../project';
import { lastProject, Slot, savedProjects } from '../saved';
import type { Example } from '../tools/gallery';

declare const GALLERY: Example[];

const BLANKS: Example[] = ['fickle', 'statej', 'mcl', 'sharing'].map((dialect) => ({
  group: 'New',
  title: `New .${dialect} file`,
  files: { [`main.${dialect}`]: '' },
  open: `main.${dialect}`,
}));
const EXAMPLES = [...GALLERY, ...BLANKS];
const WELCOME = EXAMPLES.find(({ title }) => title === 'game') as Example;

type Choice = Project & { title: string; key?: string };

/** Opens the first project, and gives the function that saves it. An embedded page keeps nothing. */
export function setUpProjects(files: Files, isEmbedded: boolean): () => void {
  const menu = byId<HTMLSelectElement>('projects');
  let slot: Slot;
  let choices: Choice[] = [];

  const dropFragment = () => history.replaceState(null, '', location.pathname + location.search);
  const linkTo = (project: Project) => location.origin + location.pathname + encodeLink(project);

  function open(choice: Choice): void {
    slot = new Slot(choice.title, choice.key);
    files.load(choice);
    drawMenu();
  }

  function drawMenu(): void {
    const when = (time: number) =>
      new Date(time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
    const mine = savedProjects().map((saved) => ({
      ...saved,
      group: 'Your work',
      label: `${saved.title}, ${when(saved.time)}`,
    }));
    const all = [...mine, ...EXAMPLES.map((example) => ({ ...example, label: example.title }))];
    choices = all;
    const groups = [...new Set(all.map(({ group }) => group))].map((label) =>
      html(
        'optgroup',
        { label },
        ...all.flatMap((choice, i) => (choice.group === label ? new Option(choice.label, String(i)) : [])),
      ),
    );
    const current = slot.key ? `Your work: ${slot.title}` : `Examples: ${slot.title}`;
    menu.replaceChildren(
      html(
        'option',
        { hidden: '', selected: '' },
        slot.title === 'link' && !slot.key ? 'From a link' : current,
      ),
      ...groups,
    );
    // The arrow keys move on from the selected entry.
    const at = choices.findIndex(({ key, title }) => key === slot.key && title === slot.title);
    if (at >= 0 && document.activeElement === menu) menu.value = String(at);
    byId('forget').hidden = !slot.key;
  }

  function openLink(): boolean {
    try {
      const project = decodeLink(location.hash);
      if (project) open({ ...project, title: 'link' });
      return Boolean(project);
    } catch (error) {
      tell(`This link was not opened. ${(error as Error).message}`);
      return false;
    }
  }

  function save(): void {
    if (isEmbedded) return;
    const { key } = slot;
    try {
      slot.save(files.project);
    } catch {
      tell(
        'This browser cannot keep your work: its storage is full or switched off. Use Share to keep a link.',
      );
      return;
    }
    if (location.hash) dropFragment();
    if (slot.key !== key) drawMenu();
  }

  function withLink(use: (link: string) => void): void {
    try {
      use(linkTo(files.project));
    } catch (error) {
      tell(`This project does not fit in a link. ${(error as Error).message}`);
    }
  }

  function share(link: string): void {
    const frame = `<iframe src="${link.replace('#', '?embed#')}" title="Fickle playground" width="100%" height="480"></iframe>`;
    byId<HTMLInputElement>('link').value = link;
    byId<HTMLInputElement>('frame').value = frame;
    byId('copied').textContent = '';
    byId<HTMLDialogElement>('sharing').showModal();
    byId<HTMLInputElement>('link').select();
    navigator.clipboard?.writeText(link).then(
      () => byId('copied').append('The link has been copied.'),
      () => {},
    );
  }

  menu.onfocus = menu.onblur = drawMenu;
  menu.onchange = () => {
    const choice = choices[Number(menu.value)];
    if (!choice) return;
    // Read afresh, since the menu is not redrawn at each keystroke.
    open(savedProjects().find(({ key }) => key === choice.key) ?? { ...choice, key: undefined });
    dropFragment();
  };
  byId('forget').onclick = () => {
    if (!confirm('Delete this project from the browser?')) return;
    slot.forget();
    open(lastProject() ?? WELCOME);
  };
  byId('share').onclick = () => withLink(share);
  byId('expand').onclick = () => withLink((link) => window.open(link, '_blank', 'noopener'));
  addEventListener('hashchange', openLink);
  if (!openLink()) open((isEmbedded ? undefined : lastProject()) ?? WELCOME);
  files.on(['text'], save);
  return save;
}
