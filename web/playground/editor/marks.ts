/** Highlights the lines of a failure, until the text is edited. */
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import type { Mark } from '../../views/host';
import { pathOf } from '../project';
import { type Files, offsetOf } from './workspace';

const replace = StateEffect.define<DecorationSet>();

export const markedLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((one) => one.is(replace))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function showMarks(files: Files, marks: Mark[]): void {
  for (const [path, view] of files.views) {
    const { doc } = view.state;
    const lines = marks
      .filter(({ place }) => pathOf(place.uri) === path)
      .map(({ place, kind, text }) =>
        Decoration.line({ class: `marked-${kind}`, attributes: text ? { 'data-mark': text } : {} }).range(
          doc.lineAt(offsetOf(doc, place.range.start)).from,
        ),
      );
    view.dispatch({ effects: replace.of(Decoration.set(lines, true)) });
  }
}
