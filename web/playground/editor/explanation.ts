/** The page that explains a diagnostic's code. It comes from the server, so it needs no network. */
import { LSPPlugin } from '@codemirror/lsp-client';
import { button, h, tell } from '../dom';
import type { Files } from './workspace';

/** A fence may name its file, which Markdown would not show. */
const withFileNames = (page: string) => page.replace(/^(```\w+) .*?title="(.*?)".*$/gm, '`$2`:\n\n$1');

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
