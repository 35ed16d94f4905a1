/** The row of files, with the buttons that add, rename, delete and bring back one. */

import { arrowKeys, tabState } from '../../views/tabs';
import { button, byId } from '../dom';
import type { Editor } from '../editor/editor';
import { dialectOf, faultOfName, type Project } from '../project';

export function setUpFileTabs({ files, problems }: Editor): void {
  const list = byId('file-tabs');

  function draw(): void {
    const hadFocus = list.contains(document.activeElement);
    const tabs = [...files.views.keys()].map((path) =>
      button(path, () => files.show(path), tabState(path === files.front)),
    );
    list.replaceChildren(...tabs);
    markErrors();
    if (hadFocus) tabs.find((tab) => tab.tabIndex === 0)?.focus();
    byId<HTMLButtonElement>('delete-file').disabled = tabs.length < 2;
    const deleted = files.memory.deleted.at(-1);
    const label = `Bring back ${deleted?.path}`;
    Object.assign(byId('restore-file'), { hidden: !deleted, ariaLabel: label, title: label });
  }

  /** Problems can come at any moment, so this keeps the buttons. One replaced while it is pressed gets no click. */
  function markErrors(): void {
    for (const tab of list.querySelectorAll('button')) {
      const hasErrors = problems.of(tab.textContent ?? '').some(({ severity }) => severity === 1);
      tab.classList.toggle('has-errors', hasErrors);
    }
  }

  function change(project: Project): void {
    files.load(project);
    files.view.focus();
  }

  function askName(suggestion: string, others: Project['files'], text: string, onNamed = () => {}): void {
    const input = byId<HTMLInputElement>('file-name');
    const check = () => input.setCustomValidity(faultOfName(input.value, Object.keys(others)) ?? '');
    input.value = suggestion;
    input.oninput = check;
    check();
    byId('naming').onsubmit = () => {
      onNamed();
      change({ files: { ...others, [input.value]: text }, open: input.value });
    };
    byId<HTMLDialogElement>('naming').showModal();
    input.setSelectionRange(0, suggestion.lastIndexOf('.'));
  }

  function split() {
    const { [files.front]: text = '', ...others } = files.project.files;
    return { path: files.front, text, others };
  }

  byId('cancel-naming').onclick = () => byId<HTMLDialogElement>('naming').close();
  byId('add-file').onclick = () =>
    askName(`other.${dialectOf(files.front) ?? 'fickle'}`, files.project.files, '');
  byId('rename-file').onclick = () => askName(files.front, split().others, split().text);
  byId('delete-file').onclick = () => {
    const { path, text, others } = split();
    if (text.trim() && !confirm(`Delete ${path}? You can bring it back until you close or reload this page.`))
      return;
    files.memory.deleted.push({ path, text });
    change({ files: others, open: Object.keys(others)[0] ?? '' });
  };
  byId('restore-file').onclick = () => {
    const { deleted } = files.memory;
    const last = deleted.at(-1);
    if (last) askName(last.path, files.project.files, last.text, () => void deleted.pop());
  };
  // Its answer would be about the files of the project before.
  files.on(['project'], () => byId<HTMLDialogElement>('naming').close());
  files.on(['front'], draw);
  files.on(['problems'], markErrors);
  arrowKeys(list);
}
