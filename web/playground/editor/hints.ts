/** Inlay hints. A double click writes out one that can be inserted. */
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, WidgetType } from '@codemirror/view';
import type { InlayHint } from 'vscode-languageserver-protocol';
import { html } from '../../views/dom';
import { type Files, offsetOf, spanOf } from './workspace';

const setHints = StateEffect.define<DecorationSet>();

export const hints = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (shown, { effects, changes }) => effects.find((e) => e.is(setHints))?.value ?? shown.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

class Hint extends WidgetType {
  constructor(
    private readonly label: string,
    private readonly insert: () => void,
  ) {
    super();
  }

  toDOM(): HTMLElement {
    return Object.assign(html('span', { class: 'hint' }, this.label), { ondblclick: this.insert });
  }
}

export async function refreshHints(files: Files): Promise<void> {
  const { view } = files;
  const { doc } = view.state;
  const range = { start: { line: 0, character: 0 }, end: { line: doc.lines, character: 0 } };
  const found = await files.ask<InlayHint[] | null>('textDocument/inlayHint', { range }).catch(() => null);
  if (files.view !== view || view.state.doc !== doc) return;
  const widgets = (found ?? []).map(({ label, position, textEdits = [] }) => {
    const text = typeof label === 'string' ? label : label.map(({ value }) => value).join('');
    const changes = textEdits.map((edit) => ({ ...spanOf(doc, edit.range), insert: edit.newText }));
    const widget = new Hint(text, () => view.state.doc === doc && view.dispatch({ changes }));
    return Decoration.widget({ widget, side: 1 }).range(offsetOf(doc, position));
  });
  view.dispatch({ effects: setHints.of(Decoration.set(widgets, true)) });
}
