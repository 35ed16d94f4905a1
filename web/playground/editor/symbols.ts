/** Backslash abbreviations and buttons for the symbols that keyboards lack. */
import { type Completion, type CompletionContext, snippet, startCompletion } from '@codemirror/autocomplete';
import { EditorState, Prec } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { abbreviationBefore, SYMBOLS } from '../../views/symbols';
import { button } from '../dom';
import { dialectOf } from '../project';
import type { Files } from './workspace';

export const hasSymbols = (path: string) => dialectOf(path) === 'fickle';

const shown = (template: string) => template.replaceAll('#{}', '');

function typedBefore(state: EditorState, at: number): { name: string; from: number } | undefined {
  const name = abbreviationBefore(state.sliceDoc(state.doc.lineAt(at).from, at));
  return name === undefined ? undefined : { name, from: at - name.length - 1 };
}

function insert(view: EditorView, template: string, from: number, to: number): void {
  // A `⟩` that came with its `⟨` is typed over.
  const isThere = template === '⟩' && view.state.sliceDoc(to, to + 1) === '⟩';
  snippet(template.includes('#{}') ? template : `${template}#{}`)(view, null, from, to + Number(isThere));
  if (template === '⇓') startCompletion(view);
}

const convert = EditorView.inputHandler.of((view, from, to, text) => {
  const typed = typedBefore(view.state, from);
  const template = typed && SYMBOLS.get(typed.name || text);
  if (!typed || !template) return false;
  insert(view, template, typed.from, to);
  if (typed.name && text !== ' ')
    view.dispatch(view.state.replaceSelection(text), { userEvent: 'input.type' });
  return true;
});

function autocomplete({ state, pos }: CompletionContext) {
  const typed = typedBefore(state, pos);
  if (!typed) return null;
  const options = [...SYMBOLS].map(
    ([name, template]): Completion => ({
      apply: (view, _, from, to) => insert(view, template, from, to),
      label: `\\${name}`,
      detail: shown(template),
      boost: name.length > 1 ? 99 : 0,
    }),
  );
  return { from: typed.from, options };
}

export const symbolInput = [Prec.high(convert), EditorState.languageData.of(() => [{ autocomplete }])];

export function symbolButtons(files: Files): HTMLElement[] {
  const buttons = ['down', '<', '>'].map((name) => {
    const template = SYMBOLS.get(name) ?? '';
    const press = () => {
      const { from, to } = files.view.state.selection.main;
      insert(files.view, template, from, to);
      files.view.focus();
    };
    return button(template.charAt(0), press, { className: 'symbol', title: `Or type \\${name}` });
  });
  const offer = () => {
    for (const one of buttons) one.hidden = !hasSymbols(files.front);
  };
  files.on(['front'], offer);
  return buttons;
}
