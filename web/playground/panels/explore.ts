import { html } from '../../views/dom';
import { showExploration } from '../../views/exploration';
import { findingsIn } from '../../views/findings';
import type { Host } from '../../views/host';
import { flagsOf } from '../../views/options';
import { debounced, note } from '../dom';
import { insertComment, showMarks } from '../editor/marks';
import { pathOf, uriOf } from '../project';
import { programToRun } from './entry';
import type { PanelMaker } from './panel';
import { resultArea, withLinks, working } from './result';

export const explorePanel: PanelMaker = (context) => {
  const { files, runner, options } = context;
  const area = resultArea(context, 'Press Explore to try every schedule of the threads.');
  let lastProgram: string | undefined;
  const host: Host = {
    reveal: (place, keepFocus) => files.reveal(place, keepFocus),
    grant(wish) {
      if (wish.kind === 'mark' && !area.hasTextChanged()) showMarks(files, wish.marks);
      if (wish.kind === 'explore') {
        options.change(wish.settings);
        start(lastProgram);
      }
      if (wish.kind === 'insert' && !area.hasTextChanged()) {
        insertComment(files, wish);
        start(lastProgram);
      }
    },
  };
  // Later, since an editor cannot be changed while it reports a change.
  files.on(
    ['text', 'files'],
    debounced(() => area.hasTextChanged() && showMarks(files, []), 0),
  );

  async function start(known?: string): Promise<void> {
    const asking = area.begin(working('Starting…'));
    const program = known ?? (await programToRun(files, asking));
    if (!asking.isConnected) return;
    lastProgram = program;
    options.follow(program);
    const { project } = files;
    const progress = working(`Exploring ${program}…`);
    const result = area.begin(progress);
    const settings = area.useSettings('explore', program);
    const text = { stdout: '', stderr: '' };
    showMarks(files, []);
    const fault = options.faultFor('explore');
    if (fault) return result.replaceChildren(note(fault));
    try {
      const args = ['explore', '--format', 'json', '--progress', ...flagsOf('explore', settings), program];
      await runner.run(args, project.files, (stream, part) => {
        const report = stream === 'stderr' && part.match(/^exploring: .*/gm)?.at(-1);
        if (report) progress.textContent = report;
        else text[stream] += part;
      });
      const findings = text.stdout.startsWith('{') ? findingsIn(text.stdout) : undefined;
      const besideProgram = (file: string) =>
        pathOf(new URL(file.split('/').map(encodeURIComponent).join('/'), uriOf(program)).href);
      if (findings?.files && result.isConnected) area.dependOn(findings.files.map(besideProgram));
      if (findings) showExploration(result, { ...findings, settings, folder: uriOf('') }, host);
      else
        result.replaceChildren(
          html('pre', { class: 'output' }, withLinks(text.stderr || text.stdout, files)),
        );
    } catch (error) {
      result.replaceChildren(
        note(error instanceof SyntaxError ? 'The result is too large to show.' : (error as Error).message),
      );
    }
  }

  const action = { command: 'explore', label: 'Explore', key: 'Shift+Enter', start } as const;
  return { title: 'Exploration', root: area.root, action };
};
