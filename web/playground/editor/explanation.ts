/** The page that explains a diagnostic's code. It comes from the server, so it needs no network. */
import { LSPPlugin } from '@codemirror/lsp-client';
import { html } from '../../views/dom';
import { withFileNames } from '../../views/explanation';
import { withControlNames } from '../../views/options';
import { button, tell } from '../dom';
import type { Files } from './workspace';

export async function explain(files: Files, code: string): Promise<void> {
  const page = await files.ask<{ text: string }>('fickle/explanation', { code }).catch(() => null);
  const plugin = LSPPlugin.get(files.view);
  if (!page || !plugin) return tell('The checker is not running, so it cannot explain that yet.');
  const text = html('div');
  text.innerHTML = plugin.docToHTML(withFileNames(page.text), 'markdown');
  const close = button('Close', () => dialog.close());
  const dialog = html('dialog', { class: 'explanation', 'aria-label': code }, close, text);
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
}

export const pageLink = (files: Files, code: string) =>
  button(code, () => explain(files, code), { className: 'link code', title: 'Explain this problem' });

/** A message in which `fickle explain CODE` is a link to that page. `draw` makes nodes of the text around it. */
export function withPageLinks(message: string, files: Files, draw: (text: string) => (Node | string)[]) {
  const parts = withControlNames(message).split(/(run )?`fickle explain ([\w-]+)`/);
  return parts.flatMap((part, index) => {
    if (index % 3 === 0) return draw(part);
    return index % 3 === 1 ? [part ? 'see ' : ''] : [pageLink(files, part)];
  });
}
