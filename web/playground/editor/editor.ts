/** Puts CodeMirror, its LSP client and the project's files together. */
import { acceptCompletion } from '@codemirror/autocomplete';
import { indentWithTab } from '@codemirror/commands';
import { lintGutter } from '@codemirror/lint';
import * as lsp from '@codemirror/lsp-client';
import { Prec } from '@codemirror/state';
import { activateHover, EditorView, keymap, tooltips } from '@codemirror/view';
import { basicSetup } from 'codemirror';
import DOMPurify from 'dompurify';
import type { ClientCapabilities } from 'vscode-languageserver-protocol';
import { debounced } from '../dom';
import { dialectOf, FOLDER } from '../project';
import { enterAfterWholeWord } from './enter';
import { hints, refreshHints } from './hints';
import { colours, languages } from './language';
import { markedLines } from './marks';
import { Problems } from './problems';
import { hasSymbols, symbolInput } from './symbols';
import { Files } from './workspace';

export interface Editor {
  client: lsp.LSPClient;
  files: Files;
  problems: Problems;
  commands: { label: string; key: string; run(view: EditorView): unknown }[];
}

const clientCapabilities: ClientCapabilities = {
  textDocument: {
    publishDiagnostics: { relatedInformation: true },
    inlayHint: {},
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'refactor', 'source'] } },
      isPreferredSupport: true,
    },
  },
};

/** Hovers show the doc comments of whoever made a link, so they get no images, links, forms or styles. */
const sanitizeHTML = (html: string) =>
  DOMPurify.sanitize(html, {
    ALLOWED_TAGS: 'h1 h2 p pre code span br hr em strong ul ol li table thead tbody tr th td'.split(' '),
    ALLOWED_ATTR: ['class'],
  });

const followClick = EditorView.domEventHandlers({
  mousedown(event, view) {
    const anchor = view.posAtCoords(event);
    if (!(event.ctrlKey || event.metaKey) || anchor === null) return false;
    view.dispatch({ selection: { anchor } });
    return lsp.jumpToDefinition(view);
  },
});

export function createEditor(parent: HTMLElement): Editor {
  const commands: Editor['commands'] = [
    {
      label: 'Hover',
      key: 'Mod-i',
      run: (view) => activateHover(view, view.state.selection.main.head, 1),
    },
    { label: 'Fix', key: 'Mod-.', run: () => problems.offerActions() },
    { label: 'Definition', key: 'F12', run: lsp.jumpToDefinition },
    { label: 'Rename', key: 'F2', run: lsp.renameSymbol },
    { label: 'Format', key: 'Shift-Alt-f', run: lsp.formatDocument },
  ];
  const keys = commands.map(({ key, run }) => ({ key, run: (view: EditorView) => run(view) !== false }));
  const extensions = (path: string) => [
    Prec.high(keymap.of(keys)),
    enterAfterWholeWord,
    basicSetup,
    keymap.of([{ key: 'Tab', run: acceptCompletion }, indentWithTab, ...lsp.findReferencesKeymap]),
    languages.get(dialectOf(path) ?? 'toml') ?? [],
    tooltips({ tooltipSpace: () => parent.getBoundingClientRect() }),
    [EditorView.lineWrapping, colours, lintGutter(), hints, markedLines, followClick],
    hasSymbols(path) ? symbolInput : [],
  ];
  const client = new lsp.LSPClient({
    rootUri: `file://${FOLDER}`,
    // The first request waits for the engine's download.
    timeout: 3_600_000,
    workspace: (owner) => new Files(owner, parent, extensions),
    sanitizeHTML,
    highlightLanguage: (name) => languages.get(name) ?? null,
    notificationHandlers: {
      'textDocument/publishDiagnostics': (_, params) => {
        problems.publish(params);
        return true;
      },
    },
    extensions: [lsp.serverCompletion(), lsp.hoverTooltips(), lsp.signatureHelp(), { clientCapabilities }],
  });
  const files = client.workspace as Files;
  const problems = new Problems(files);
  files.on(
    ['text'],
    debounced(() => client.sync(), 100),
  );
  files.on(
    ['text', 'front', 'problems'],
    debounced(() => refreshHints(files), 250),
  );
  return { client, files, problems, commands };
}
