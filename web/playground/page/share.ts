/** The dialog that gives a link and an embed, and the button that takes an embed's text to the full page. */
import { html } from '../../views/dom';
import { encodeAddress } from '../address';
import { byId, tell } from '../dom';
import type { Files } from '../editor/workspace';
import { encodeLink } from '../link';
import type { Project, View } from '../project';
import { fixedHeight } from './embedded';
import type { Panels } from './panels';
import type { Projects } from './projects';

export function setUpSharing(projects: Projects, files: Files, panels: Panels): void {
  const input = (id: string) => byId<HTMLInputElement>(id);
  const page = location.origin + location.pathname;
  const line = () => files.view.state.doc.lineAt(files.view.state.selection.main.head).number;

  /** The short address if the site holds this very project, and else a link. Throws if it does not fit in one. */
  function fragmentOf(shared: Project & View): string {
    const entry = projects.original?.entry;
    const isSame =
      entry?.title === shared.title && JSON.stringify(entry?.files) === JSON.stringify(shared.files);
    if (!entry || !isSame) return encodeLink(shared);
    return encodeAddress({
      ...shared,
      address: entry.address,
      open: shared.open === entry.open ? '' : shared.open,
    });
  }

  function fill(): void {
    const title = input('link-title').value.trim();
    const fragment = fragmentOf({
      ...projects.project,
      title,
      panel: input('with-panel').checked ? panels.front() : undefined,
      line: input('with-line').checked ? line() : undefined,
    });
    const frame = html('iframe', {
      src: `${page}?embed${fragment}`,
      title: title || 'Fickle playground',
      width: '100%',
      height: fixedHeight(files.view.state.doc.lines),
      style: 'border: 1px solid #8886',
    });
    input('link').value = page + fragment;
    input('frame').value = `${frame.outerHTML}<script src="${new URL('embed.js', page)}" async></script>`;
    byId('copied').textContent = '';
  }

  function copy(id: string, what: string): void {
    input(id).select();
    navigator.clipboard?.writeText(input(id).value).then(
      () => byId('copied').replaceChildren(`${what} has been copied.`),
      () => {},
    );
  }

  const ifItFits = (action: () => void) => () => {
    try {
      action();
    } catch (error) {
      tell(`This project does not fit in a link. ${(error as Error).message}`);
    }
  };

  byId('share').onclick = ifItFits(() => {
    input('link-title').value = projects.slot.title;
    input('with-panel').checked = input('with-line').checked = false;
    byId('panel-name').textContent = panels.frontTitle();
    byId('line-number').textContent = String(line());
    fill();
    byId<HTMLDialogElement>('sharing').showModal();
    copy('link', 'The link');
  });
  byId('sharing').oninput = ifItFits(fill);
  byId('copy-link').onclick = () => copy('link', 'The link');
  byId('copy-frame').onclick = () => copy('frame', 'The HTML');
  byId('expand').onclick = ifItFits(() =>
    window.open(page + fragmentOf({ ...projects.project, panel: panels.front() }), '_blank', 'noopener'),
  );
}
