/** The result of trying every schedule: the verdict, and then a failing schedule or the outputs. */
import { html, linked } from './dom';
import type { Findings, Step } from './findings';
import type { Host, Place } from './host';

export interface Exploration extends Findings {
  /** The URI of the folder that the command ran in. */
  folder: string;
}

const MOST_OUTPUTS = 100;

export function showExploration(root: HTMLElement, data: Exploration, host: Host): void {
  const { verdict, states, outputs, schedule, limit, folder } = data;
  const list = (name: string, steps: Step[]) => {
    const element = html(name, {});
    for (const step of steps) {
      const text = linked(html('span', { title: step.source ?? '' }, step.text), placeOf(step, folder), host);
      element.append(html('li', {}, `thread ${step.thread}: `, text));
    }
    return element;
  };
  const reason = schedule?.message ?? limit ?? 'no schedule fails';
  const word = html('strong', { class: `verdict ${verdict}` }, verdict);
  const parts = [html('p', {}, word, `: ${reason} (${count(states, 'state')})`)];
  if (schedule) {
    parts.push(html('h2', {}, 'A failing schedule'), list('ol', schedule.steps));
    if (schedule.stepsLeftOut)
      parts.push(html('p', {}, `Left out: ${count(schedule.stepsLeftOut, 'step')}.`));
    if (schedule.threads.length) parts.push(html('h2', {}, 'In the end'), list('ul', schedule.threads));
  }
  if (outputs.length) parts.push(html('h2', {}, count(outputs.length, 'distinct output')));
  else if (verdict === 'ok') parts.push(html('p', {}, 'No run ends.'));
  for (const lines of outputs.slice(0, MOST_OUTPUTS))
    parts.push(html('pre', {}, lines.join('\n') || '(nothing)'));
  if (outputs.length > MOST_OUTPUTS) parts.push(html('p', {}, `The first ${MOST_OUTPUTS} are shown.`));
  root.replaceChildren(html('div', { class: 'fickle-view fickle-exploration' }, ...parts));
}

function placeOf({ path, line, column }: Step, folder: string): Place | undefined {
  if (!path || !line || !column) return undefined;
  const relative = path.split(/[\\/]/).map(encodeURIComponent).join('/');
  const start = { line: line - 1, character: column - 1 };
  return { uri: new URL(relative, folder.replace(/\/?$/, '/')).href, range: { start, end: start } };
}

function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}
