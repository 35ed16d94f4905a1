import { count, html } from '../../views/dom';
import { endingOf, flagsOf, MAX_STEPS } from '../../views/options';
import { button, byId, note } from '../dom';
import { programToRun } from './entry';
import type { PanelMaker } from './panel';
import { resultArea, withLinks, working } from './result';

/** A browser takes a few seconds for these, so a program that never ends is soon seen to be one. */
export const DEFAULT_STEPS = 1_000_000;
const REACHED_A_LIMIT = 4;

export const runPanel: PanelMaker = (context) => {
  const { files, runner, options } = context;
  const area = resultArea(context, 'Press Run to see what the program prints.');
  const explore = () => button('Explore it', () => byId('explore').click());

  /** What can be done about a run that has used up its steps, or whose threads all wait. */
  function adviceOn(status: number, complaint: string, steps: number): HTMLElement[] {
    const runLonger = () => {
      options.change({ [MAX_STEPS]: String(10n * BigInt(steps)) });
      start();
    };
    if (status === REACHED_A_LIMIT && complaint.includes(steps.toLocaleString('en')))
      return [
        note('It may be one that never ends. Explore can judge even such a program, if its states repeat.'),
        html('p', { class: 'buttons' }, button('Run ten times as long', runLonger), explore()),
      ];
    if (!complaint.includes('error[deadlock]')) return [];
    return [
      note(
        'Explore shows how this comes about. If a thread is only a server that waits for more work, it offers to mark that line `//~ may-wait`.',
      ),
      html('p', { class: 'buttons' }, explore()),
    ];
  }

  async function start(): Promise<void> {
    const asking = area.begin(working('Starting…'));
    const program = await programToRun(files, asking);
    if (!asking.isConnected) return;
    options.follow(program);
    const output = html('pre', { class: 'output' });
    const result = area.begin(output);
    const settings = { [MAX_STEPS]: String(DEFAULT_STEPS), ...area.useSettings('run', program) };
    const fault = options.faultFor('run');
    if (fault) return result.replaceChildren(note(fault));
    const steps = Number(settings[MAX_STEPS]);
    const progress = result.appendChild(working(`Running ${program}, for at most ${count(steps, 'step')}…`));
    let complaint = '';
    try {
      const args = ['run', ...flagsOf('run', settings), program];
      const { status } = await runner.run(args, files.project.files, (stream, text) => {
        if (stream === 'stderr') complaint += text;
        output.append(stream === 'stdout' ? text : withLinks(text, files));
      });
      progress.replaceWith(note(endingOf(status)), ...adviceOn(status, complaint, steps));
    } catch (error) {
      progress.replaceWith(note((error as Error).message));
    }
  }

  return { title: 'Output', root: area.root, action: { command: 'run', label: 'Run', key: 'Enter', start } };
};
