/** Highlights the lines of a failure, or dims what no run reaches, until the text is edited. */
import { StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import type { Insertion, Mark, Place } from '../../views/host';
import { unitsBefore } from '../../views/places';
import { pathOf } from '../project';
import { type Files, offsetOf } from './workspace';

const replace = StateEffect.define<DecorationSet>();

export const markedLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((one) => one.is(replace))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

function offsetIn(doc: Text, position: Place['range']['start']): number {
  const { from, text } = doc.lineAt(offsetOf(doc, position));
  return from + unitsBefore(text, position.character);
}

function decorationOf(doc: Text, { place, kind, text }: Mark) {
  const from = offsetIn(doc, place.range.start);
  if (kind === 'unreached')
    return Decoration.mark({ class: 'marked-unreached', attributes: { title: text } }).range(
      from,
      offsetIn(doc, place.range.end),
    );
  return Decoration.line({ class: `marked-${kind}`, attributes: text ? { 'data-mark': text } : {} }).range(
    doc.lineAt(from).from,
  );
}

export function insertComment(files: Files, { place, text }: Insertion): void {
  const view = files.views.get(pathOf(place.uri));
  view?.dispatch({ changes: { from: offsetIn(view.state.doc, place.range.start), insert: text } });
  files.reveal(place, true);
}

export function showMarks(files: Files, marks: Mark[]): void {
  for (const [path, view] of files.views) {
    const { doc } = view.state;
    const lines = marks
      .filter(({ place }) => pathOf(place.uri) === path)
      .map((mark) => decorationOf(doc, mark));
    view.dispatch({ effects: replace.of(Decoration.set(lines, true)) });
  }
}
