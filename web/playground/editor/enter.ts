import { closeCompletion, selectedCompletion } from '@codemirror/autocomplete';
import { Prec } from '@codemirror/state';
import { type EditorView, keymap } from '@codemirror/view';

function closeIfTypedOut(view: EditorView): boolean {
  const { state } = view;
  const chosen = selectedCompletion(state);
  const { head } = state.selection.main;
  const typed = state.sliceDoc(state.wordAt(head)?.from ?? head, head);
  if (chosen && (chosen.apply ?? chosen.label) === typed) closeCompletion(view);
  return false;
}

/** Enter starts a new line if the chosen suggestion is what has been typed. It must precede the completion's keys. */
export const enterAfterWholeWord = Prec.highest(keymap.of([{ key: 'Enter', run: closeIfTypedOut }]));
