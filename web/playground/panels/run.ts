import { h, note } from '../dom';
import { entryOf } from '../project';
import { optionsForm, UNCHECKED, WITHOUT_GAMMA } from './options';
import type { PanelMaker } from './panel';
import { resultArea, working } from './result';

const ENDINGS: Record<number, string> = {
  0: 'The program finished.',
  1: 'The program has errors, so it was not run.',
  3: 'The program failed.',
  4: 'The program reached a limit.',
};

export const runPanel: PanelMaker = ({ files, runner }) => {
  const area = resultArea(files, 'Press Run to see what the program prints.');
  const { form, flags } = optionsForm(
    [
      WITHOUT_GAMMA,
      UNCHECKED,
      { flag: '--seed', label: 'Seed', help: 'The same seed gives the same run.', type: 'number' },
    ],
    start,
  );

  async function start(): Promise<void> {
    const { project } = files;
    const output = h('pre', { className: 'output' });
    const status = working(`Running ${entryOf(project)}…`);
    area.begin(output, status);
    const ending = await runner
      .run(['run', ...flags(), entryOf(project)], project.files, (stream, text) =>
        output.append(stream === 'stdout' ? text : h('span', { className: stream }, text)),
      )
      .then(
        (outcome) => ENDINGS[outcome.status] ?? 'The program could not be run.',
        (error: Error) => error.message,
      );
    status.replaceWith(note(ending));
  }

  return {
    title: 'Output',
    root: h('div', {}, form, area.root),
    action: { label: 'Run', key: 'Enter', start },
  };
};
