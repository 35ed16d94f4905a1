/** The page that explains a diagnostic's code. It comes from the server, so it needs no network. */
import { LSPPlugin } from '@codemirror/lsp-client';
import { withFileNames } from '../../views/explanation';
import { button, h, tell } from '../dom';
import type { Files } from './workspace';

export async function explain(files: Files, code: string): Promise<void> {
  const page = await files.ask<{ text: string }>('fickle/explanation', { code }).catch(() => null);
  const plugin = LSPPlugin.get(files.view);
  if (!page || !plugin) return tell('The checker is not running, so it cannot explain that yet.');
  const dialog: HTMLDialogElement = h(
    'dialog',
    { className: 'explanation', ariaLabel: code, onclose: () => dialog.remove() },
    button('Close', () => dialog.close()),
    h('div', { innerHTML: plugin.docToHTML(withFileNames(page.text), 'markdown') }),
  );
  document.body.append(dialog);
  dialog.showModal();
}
