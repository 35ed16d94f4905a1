/** The server's diagnostics, with their causes and quick fixes. */
import { setDiagnostics } from '@codemirror/lint';
import { LSPPlugin } from '@codemirror/lsp-client';
import { showDialog } from '@codemirror/view';
import type {
  CodeAction,
  Diagnostic,
  Location,
  PublishDiagnosticsParams,
  Range,
} from 'vscode-languageserver-protocol';
import { html, prose } from '../../views/dom';
import { button, tell } from '../dom';
import { pathOf } from '../project';
import { pageLink, withPageLinks } from './explanation';
import { type Files, spanOf } from './workspace';

export const severityOf = ({ severity = 1 }: Diagnostic) =>
  (['error', 'warning', 'info', 'hint'] as const)[severity - 1] ?? 'error';

export class Problems {
  private readonly byPath = new Map<string, Diagnostic[]>();
  isKnown = false;

  constructor(private readonly files: Files) {}

  of(path: string): Diagnostic[] {
    return this.byPath.get(path) ?? [];
  }

  publish({ uri, diagnostics }: PublishDiagnosticsParams): void {
    this.isKnown = true;
    this.byPath.set(pathOf(uri), diagnostics);
    const view = this.files.views.get(pathOf(uri));
    const plugin = view && LSPPlugin.get(view);
    const sent = this.files.getFile(uri)?.doc;
    if (view && plugin && sent) {
      const marks = diagnostics.map((problem) => {
        const { from, to } = spanOf(sent, problem.range);
        return {
          from: plugin.unsyncedChanges.mapPos(from),
          to: plugin.unsyncedChanges.mapPos(to),
          severity: severityOf(problem),
          message: String(problem.message),
          renderMessage: () => this.withFixes(problem),
        };
      });
      view.dispatch(setDiagnostics(view.state, marks));
    }
    this.files.announce('problems');
  }

  link(location: Location): HTMLElement {
    const label = `${pathOf(location.uri)}:${location.range.start.line + 1}`;
    return button(label, () => this.files.reveal(location), { className: 'link' });
  }

  describe({ message, code = '', relatedInformation = [] }: Diagnostic): HTMLElement {
    const causes = relatedInformation.map((cause) =>
      html('li', {}, ...withPageLinks(cause.message, this.files, prose), ' ', this.link(cause.location)),
    );
    const headline = html(
      'p',
      {},
      ...withPageLinks(String(message), this.files, prose),
      ' ',
      pageLink(this.files, String(code)),
    );
    return html('div', { class: 'problem' }, headline, html('ul', {}, ...causes));
  }

  /** Lists the fixes and actions for the selection. */
  async offerActions(): Promise<void> {
    const { view, front } = this.files;
    const plugin = LSPPlugin.get(view);
    if (!plugin) return;
    const { from, to } = view.state.selection.main;
    const range = { start: plugin.toPosition(from), end: plugin.toPosition(to) };
    const here = this.of(front).filter((problem) => {
      const span = spanOf(view.state.doc, problem.range);
      return span.from <= to && from <= span.to;
    });
    const choices = await this.actions(range, { diagnostics: here });
    if (!choices.length) return tell('There is no fix or action at the cursor.');
    const { close, result } = showDialog(view, {
      content(_, done) {
        const form = html('form', { class: 'fixes' }, ...choices);
        form.onclick = done;
        form.onkeydown = ({ key }) => void (key === 'Escape' && done());
        return form;
      },
      focus: 'button',
      top: true,
    });
    await result;
    view.dispatch({ effects: close });
    view.focus();
  }

  private withFixes(problem: Diagnostic): HTMLElement {
    const fixes = html('div', { class: 'fixes' });
    this.actions(problem.range, { diagnostics: [problem], only: ['quickfix'] }).then((found) =>
      fixes.append(...found),
    );
    return html('div', {}, this.describe(problem), fixes);
  }

  private async actions(range: Range, context: object): Promise<HTMLElement[]> {
    const { files } = this;
    const docs = new Map([...files.views].map(([path, view]) => [path, view.state.doc]));
    const found = await files
      .ask<CodeAction[] | null>('textDocument/codeAction', { range, context })
      .catch(() => null);
    const apply = ({ edit }: CodeAction) => {
      if ([...docs].some(([path, doc]) => files.views.get(path)?.state.doc !== doc))
        return tell('The text has changed since that fix was offered, so it was not applied.');
      for (const [uri, edits] of Object.entries(edit?.changes ?? {})) {
        const view = files.views.get(pathOf(uri));
        view?.dispatch({
          changes: edits.map((e) => ({ ...spanOf(view.state.doc, e.range), insert: e.newText })),
        });
      }
    };
    return (found ?? [])
      .filter(({ edit }) => edit)
      .map((action) => button(action.title.replaceAll('`', ''), () => apply(action)));
  }
}
