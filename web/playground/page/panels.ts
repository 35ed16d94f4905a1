/** The tabs beside the editor, their buttons in the header, and the options that they share. */

import { MAX_STEPS } from '../../views/options';
import { optionsForm } from '../../views/options-form';
import { arrowKeys, tabState } from '../../views/tabs';
import { button, byId, clearNotice, debounced } from '../dom';
import type { Context, Panel, PanelMaker } from '../panels/panel';
import { DEFAULT_STEPS } from '../panels/run';

/** A link names a panel by its title in lower case. */
export interface Panels {
  front(): string;
  frontTitle(): string;
  /** Brings a panel into view. A name that no panel has is ignored. */
  show(name: string): void;
}

const nameOf = ({ title }: Panel) => title.toLowerCase();

export function setUpPanels(context: Context, makers: PanelMaker[]): Panels {
  const { files, options } = context;
  const panels = makers.map((make) => make(context));
  const tabs = panels.map((panel) => button(panel.title, () => reveal(panel)));
  let front = panels[0] as Panel;
  const { form, show: showForm } = optionsForm(
    (changed) => options.change(changed),
    () => front.action?.start(),
    { [MAX_STEPS]: String(DEFAULT_STEPS) },
  );

  function drawOptions(): void {
    const command = front.action?.command;
    byId('options').hidden = !command;
    if (command)
      showForm({
        command,
        settings: options.settingsOf(),
        paths: options.pathsOf(),
        trials: options.trialsOf(),
      });
  }

  function select(chosen: Panel): void {
    front = chosen;
    byId('panes').dataset.panel = nameOf(chosen);
    for (const [i, panel] of panels.entries()) {
      Object.assign(tabs[i] ?? {}, tabState(panel === chosen));
      Object.assign(panel.root, {
        role: 'tabpanel',
        ariaLabel: panel.title,
        tabIndex: 0,
        hidden: panel !== chosen,
      });
    }
    drawOptions();
    chosen.refresh?.();
  }

  /** Also makes room for the panel where there is little: in an embed, and on a phone. */
  function reveal(panel: Panel): void {
    document.body.classList.add('with-results', 'reading');
    select(panel);
  }

  for (const panel of panels) {
    files.on(
      panel.follows ?? [],
      debounced(() => panel === front && panel.refresh?.(), 200),
    );
    const { action } = panel;
    if (!action) continue;
    const start = () => {
      clearNotice();
      reveal(panel);
      action.start();
    };
    const properties = { id: action.command, className: 'primary', title: `Ctrl+${action.key}` };
    byId('stop').before(button(action.label, start, properties));
    const onKey = (event: KeyboardEvent) => {
      if (!(event.ctrlKey || event.metaKey) || (event.shiftKey ? 'Shift+' : '') + event.key !== action.key)
        return;
      event.preventDefault();
      event.stopPropagation();
      start();
    };
    addEventListener('keydown', onKey, { capture: true });
  }
  files.on(['options', 'program', 'text'], drawOptions);
  byId('editors').addEventListener('click', () => document.body.classList.remove('reading'));
  byId('options').append(form);
  byId('panel-tabs').append(...tabs);
  byId('panels').append(...panels.map(({ root }) => root));
  arrowKeys(byId('panel-tabs'));
  select(front);
  return {
    front: () => nameOf(front),
    frontTitle: () => front.title,
    show(name) {
      const panel = panels.find((one) => nameOf(one) === name);
      if (panel) reveal(panel);
    },
  };
}
