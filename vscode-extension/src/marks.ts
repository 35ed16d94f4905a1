import * as vscode from 'vscode';

import type { Mark, Place } from '../../web/views/host';
import { unitsBefore } from '../../web/views/places';

const colour = (name: string) => new vscode.ThemeColor(name);

function lineStyle(background: string, foreground: string) {
  return vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: colour(background),
    overviewRulerColor: colour(foreground),
    after: { color: colour(foreground), fontStyle: 'italic', margin: '0 0 0 2em' },
  });
}

/** Where a position that counts code points is in a document. */
export function positionIn(document: vscode.TextDocument, { line, character }: Place['range']['start']) {
  const text = line < document.lineCount ? document.lineAt(line).text : '';
  return new vscode.Position(line, unitsBefore(text, character));
}

/** Highlights the lines of a failure, or dims what no run reaches, in whichever editors come to show them. */
export class Marks implements vscode.Disposable {
  private marks: Mark[] = [];
  private readonly failing = lineStyle('diffEditor.removedLineBackground', 'editorError.foreground');
  private readonly involved = lineStyle('editor.rangeHighlightBackground', 'editorWarning.foreground');
  private readonly chosen = lineStyle('editor.stackFrameHighlightBackground', 'editorInfo.foreground');
  private readonly dimmed = vscode.window.createTextEditorDecorationType({ opacity: '0.55' });
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => this.show(this.marks));

  show(marks: Mark[]): void {
    this.marks = marks;
    for (const editor of vscode.window.visibleTextEditors) {
      const here = marks.filter(({ place }) => `${vscode.Uri.parse(place.uri)}` === `${editor.document.uri}`);
      for (const style of [this.failing, this.involved, this.chosen]) {
        const lines = here
          .filter((mark) => this.styleOf(mark) === style)
          .map(({ place, text }) => ({
            range: new vscode.Range(
              place.range.start.line,
              0,
              place.range.start.line,
              Number.MAX_SAFE_INTEGER,
            ),
            renderOptions: { after: { contentText: text } },
          }));
        editor.setDecorations(style, lines);
      }
      const stretches = here
        .filter((mark) => this.styleOf(mark) === this.dimmed)
        .map(({ place: { range }, text }) => ({
          range: new vscode.Range(
            positionIn(editor.document, range.start),
            positionIn(editor.document, range.end),
          ),
          hoverMessage: text,
        }));
      editor.setDecorations(this.dimmed, stretches);
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.failing, this.involved, this.chosen, this.dimmed, this.listener).dispose();
  }

  private styleOf({ kind }: Mark): vscode.TextEditorDecorationType {
    if (kind === 'unreached') return this.dimmed;
    if (kind === 'step') return this.chosen;
    return kind === 'wrote' || kind === 'idle' ? this.involved : this.failing;
  }
}
