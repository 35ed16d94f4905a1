/** The menu of projects, and the dialog that names, downloads, imports and discards one. */
import { html } from '../../views/dom';
import { packed, unpacked } from '../archive';
import { byId, download, tell } from '../dom';
import type { Files } from '../editor/workspace';
import { type Saved, savedProjects } from '../saved';
import type { Projects } from './projects';

/** Earlier releases called every project from a link "link". */
const nameOf = ({ title, open }: Saved) => (title === 'link' ? open : title);
const when = (time: number) =>
  new Date(time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'medium' });

export function setUpMenu(projects: Projects, files: Files): void {
  const menu = byId<HTMLSelectElement>('projects');
  let drawn = '';

  /** Each choice's value is the key of a saved project, or else a fragment. */
  function draw(): void {
    const { slot, original, catalogue } = projects;
    const mine = savedProjects().map(
      (saved) => new Option(`${nameOf(saved)}, ${when(saved.time)}`, saved.key),
    );
    const groups = [...new Set(catalogue.map(({ group }) => group))].map((label) => {
      const entries = catalogue.filter(({ group }) => group === label);
      return html(
        'optgroup',
        { label },
        ...entries.map(({ title, address }) => new Option(title, `#${address}`)),
      );
    });
    const kind = slot.key
      ? 'your work'
      : projects.lesson
        ? 'lesson'
        : original?.entry
          ? 'example'
          : 'from a link';
    menu.replaceChildren(
      html('option', { hidden: '', selected: '', value: '' }, `${slot.title} (${kind})`),
      ...(mine.length ? [html('optgroup', { label: 'Your work' }, ...mine)] : []),
      ...groups,
    );
    // The arrow keys move on from the selected entry.
    if (document.activeElement === menu)
      menu.value = slot.key ?? (original?.entry ? `#${original.entry.address}` : '');
    byId('title').textContent = original?.project.title ?? '';
    byId('start-over').hidden = !slot.key || !original?.origin;
    document.title = `${slot.title} – Fickle playground`;
  }

  menu.onfocus = menu.onblur = draw;
  menu.onchange = () => {
    if (menu.value.startsWith('#')) projects.go(menu.value);
    else projects.goToSaved(menu.value);
    draw();
  };
  files.on(['project'], () => {
    drawn = '';
  });
  // Every keystroke is kept, but few of them change the menu.
  files.on(['kept'], () => {
    const now = `${projects.slot.key} ${projects.slot.title}`;
    if (now !== drawn) draw();
    drawn = now;
  });
  byId('start-over').onclick = () => {
    if (confirm('Throw away your changes, and start again from the original text?')) projects.discard();
  };
  setUpDialog(projects);
}

function setUpDialog(projects: Projects): void {
  const dialog = byId<HTMLDialogElement>('managing');
  const name = byId<HTMLInputElement>('project-name');
  const picker = byId<HTMLInputElement>('picker');

  async function importFiles(chosen: File[]): Promise<void> {
    try {
      const read = async (file: File) => ({
        name: file.name,
        bytes: new Uint8Array(await file.arrayBuffer()),
      });
      const { project, leftOut } = unpacked(await Promise.all(chosen.map(read)));
      projects.adopt(project);
      const more = leftOut.length > 5 ? ` and ${leftOut.length - 5} more` : '';
      if (leftOut.length)
        tell(
          `A project cannot hold files of these names, so they were left out: ${leftOut.slice(0, 5).join(', ')}${more}.`,
        );
    } catch (error) {
      tell(`Nothing was imported. ${(error as Error).message}`);
    }
  }

  byId('manage').onclick = () => {
    name.value = projects.slot.title;
    byId('forget').hidden = !projects.slot.key;
    dialog.showModal();
    name.select();
  };
  name.onchange = () => name.value.trim() && projects.rename(name.value.trim());
  byId('download').onclick = byId('rescue').onclick = () =>
    download(packed(projects.slot.title, projects.project.files));
  byId('import').onclick = () => picker.click();
  picker.onchange = () => {
    const chosen = [...(picker.files ?? [])];
    // Or choosing the same file again would be no change.
    picker.value = '';
    dialog.close();
    if (chosen.length) importFiles(chosen);
  };
  byId('forget').onclick = () => {
    if (!confirm(`Delete “${projects.slot.title}” from this browser? That cannot be undone.`)) return;
    dialog.close();
    projects.discard();
  };
}
