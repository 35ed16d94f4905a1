import * as vscode from 'vscode';

import type { Mark } from '../../web/views/host';

const colour = (name: string) => new vscode.ThemeColor(name);

function lineStyle(background: string, foreground: string) {
  return vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: colour(background),
    overviewRulerColor: colour(foreground),
    after: { color: colour(foreground), fontStyle: 'italic', margin: '0 0 0 2em' },
  });
}

/** Highlights the lines of a failure, in whichever editors come to show them. */
export class Marks implements vscode.Disposable {
  private marks: Mark[] = [];
  private readonly failing = lineStyle('diffEditor.removedLineBackground', 'editorError.foreground');
  private readonly involved = lineStyle('editor.rangeHighlightBackground', 'editorWarning.foreground');
  private readonly chosen = lineStyle('editor.stackFrameHighlightBackground', 'editorInfo.foreground');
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
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.failing, this.involved, this.chosen, this.listener).dispose();
  }

  private styleOf({ kind }: Mark): vscode.TextEditorDecorationType {
    if (kind === 'step') return this.chosen;
    return kind === 'wrote' || kind === 'idle' ? this.involved : this.failing;
  }
}
