/** The tabs beside the editor, and their buttons in the header. */

import { arrowKeys, tabState } from '../../views/tabs';
import { button, byId, debounced } from '../dom';
import type { Context, Panel, PanelMaker } from '../panels/panel';

export function setUpPanels(context: Context, makers: PanelMaker[]): void {
  const panels = makers.map((make) => make(context));
  const tabs = panels.map((panel) => button(panel.title, () => show(panel)));
  let front: Panel | undefined;

  function show(chosen: Panel | undefined): void {
    front = chosen;
    for (const [i, panel] of panels.entries()) {
      Object.assign(tabs[i] ?? {}, tabState(panel === chosen));
      Object.assign(panel.root, {
        role: 'tabpanel',
        ariaLabel: panel.title,
        tabIndex: 0,
        hidden: panel !== chosen,
      });
    }
    chosen?.refresh?.();
  }

  for (const panel of panels) {
    context.files.on(
      panel.follows ?? [],
      debounced(() => panel === front && panel.refresh?.(), 200),
    );
    const { action } = panel;
    if (!action) continue;
    const start = () => {
      show(panel);
      action.start();
    };
    byId('stop').before(button(action.label, start, { className: 'primary', title: `Ctrl+${action.key}` }));
    const onKey = (event: KeyboardEvent) => {
      if (!(event.ctrlKey || event.metaKey) || (event.shiftKey ? 'Shift+' : '') + event.key !== action.key)
        return;
      event.preventDefault();
      event.stopPropagation();
      start();
    };
    addEventListener('keydown', onKey, { capture: true });
  }
  byId('panel-tabs').append(...tabs);
  byId('panels').append(...panels.map(({ root }) => root));
  arrowKeys(byId('panel-tabs'));
  show(panels[0]);
}
