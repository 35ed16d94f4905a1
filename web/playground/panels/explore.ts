import { html } from '../../views/dom';
import { showExploration } from '../../views/exploration';
import { findingsIn } from '../../views/findings';
import type { Host } from '../../views/host';
import { flagsOf, type Settings } from '../../views/options';
import { optionsForm } from '../../views/options-form';
import { debounced, note } from '../dom';
import { insertComment, showMarks } from '../editor/marks';
import { pathOf, uriOf } from '../project';
import { programToRun } from './entry';
import type { PanelMaker } from './panel';
import { resultArea, withLinks, working } from './result';

export const explorePanel: PanelMaker = ({ files, runner }) => {
  const area = resultArea(files, 'Press Explore to try every schedule of the threads.');
  const options = optionsForm('explore', start);
  const root = html('div', {}, options.form, area.root);
  let last: { settings: Settings; program: string } | undefined;
  const host: Host = {
    reveal: (place, keepFocus) => files.reveal(place, keepFocus),
    grant(wish) {
      if (wish.kind === 'mark' && !area.isOutdated()) showMarks(files, wish.marks);
      if (wish.kind === 'explore') start(wish.settings, last?.program);
      if (wish.kind === 'insert' && !area.isOutdated()) {
        insertComment(files, wish);
        start(last?.settings, last?.program);
      }
    },
  };
  // Later, since an editor cannot be changed while it reports a change.
  files.on(
    ['text', 'files'],
    debounced(() => area.isOutdated() && showMarks(files, []), 0),
  );

  async function start(settings: Settings = options.read(), known?: string): Promise<void> {
    const asking = area.begin(working('Starting…'));
    const program = known ?? (await programToRun(files, asking));
    if (!asking.isConnected) return;
    last = { settings, program };
    const { project } = files;
    const progress = working(`Exploring ${program}…`);
    const result = area.begin(progress);
    const text = { stdout: '', stderr: '' };
    options.write(settings);
    showMarks(files, []);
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
      // On a phone the options would fill the panel.
      if (options.form.offsetHeight > root.clientHeight / 3) root.scrollTop = options.form.offsetHeight + 12;
    } catch (error) {
      result.replaceChildren(
        note(error instanceof SyntaxError ? 'The result is too large to show.' : (error as Error).message),
      );
    }
  }

  const action = { label: 'Explore', key: 'Shift+Enter', start };
  return { title: 'Exploration', root, action };
};
