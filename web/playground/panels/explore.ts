import { showExploration } from '../../views/exploration';
import { h, note } from '../dom';
import { entryOf, uriOf } from '../project';
import { type Option, optionsForm, UNCHECKED, WITHOUT_GAMMA } from './options';
import type { PanelMaker } from './panel';
import { resultArea, working } from './result';

const OPTIONS: Option[] = [
  WITHOUT_GAMMA,
  UNCHECKED,
  {
    flag: '--max-states',
    label: 'States',
    help: 'Give up after so many states.',
    type: 'number',
    placeholder: '1000000',
  },
];

export const explorePanel: PanelMaker = ({ files, runner }) => {
  const area = resultArea(files, 'Press Explore to try every schedule of the threads.');
  const { form, flags } = optionsForm(OPTIONS, start);

  async function start(): Promise<void> {
    const { project } = files;
    const progress = working(`Exploring ${entryOf(project)}…`);
    const result = area.begin(progress);
    const text = { stdout: '', stderr: '' };
    try {
      const args = ['explore', '--format', 'json', '--progress', ...flags(), entryOf(project)];
      await runner.run(args, project.files, (stream, part) => {
        const report = stream === 'stderr' && part.match(/^exploring: .*/gm)?.at(-1);
        if (report) progress.textContent = report;
        else text[stream] += part;
      });
      const findings = text.stdout.startsWith('{') && JSON.parse(text.stdout);
      if (findings.verdict) showExploration(result, { ...findings, folder: uriOf('') }, files);
      else result.replaceChildren(h('pre', { className: 'output stderr' }, text.stderr || text.stdout));
    } catch (error) {
      result.replaceChildren(
        note(error instanceof SyntaxError ? 'The result is too large to show.' : (error as Error).message),
      );
    }
  }

  const action = { label: 'Explore', key: 'Shift+Enter', start };
  return { title: 'Exploration', root: h('div', {}, form, area.root), action };
};
