import { html } from '../../views/dom';
import { endingOf, flagsOf } from '../../views/options';
import { optionsForm } from '../../views/options-form';
import { note } from '../dom';
import { programToRun } from './entry';
import type { PanelMaker } from './panel';
import { resultArea, withLinks, working } from './result';

export const runPanel: PanelMaker = ({ files, runner }) => {
  const area = resultArea(files, 'Press Run to see what the program prints.');
  const { form, read } = optionsForm('run', start);

  async function start(): Promise<void> {
    const asking = area.begin(working('Starting…'));
    const program = await programToRun(files, asking);
    if (!asking.isConnected) return;
    const { project } = files;
    const output = html('pre', { class: 'output' });
    const status = working(`Running ${program}…`);
    area.begin(output, status);
    const ending = await runner
      .run(['run', ...flagsOf('run', read()), program], project.files, (stream, text) =>
        output.append(stream === 'stdout' ? text : withLinks(text, files)),
      )
      .then(
        (outcome) => endingOf(outcome.status),
        (error: Error) => error.message,
      );
    status.replaceWith(note(ending));
  }

  return {
    title: 'Output',
    root: html('div', {}, form, area.root),
    action: { label: 'Run', key: 'Enter', start },
  };
};
