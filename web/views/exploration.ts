/** The result of trying every schedule: the verdict, and then the failures or the outputs. */
import { button, count, html, prose } from './dom';
import { drawFailure, linkTo } from './failure';
import type { Failure, Findings } from './findings';
import type { Host } from './host';
import { type Settings, STARVATION, withControlNames } from './options';
import { placeOf } from './places';
import { drawUnreached } from './unreached';

export interface Exploration extends Findings {
  /** The URI of the folder that the command ran in. */
  folder: string;
  settings: Settings;
  canDebug?: boolean;
}

const MOST_OUTPUTS = 100;

export function failuresOf({ failures, verdict, schedule }: Findings): Failure[] {
  if (failures?.length) return failures;
  return schedule ? [{ verdict, message: schedule.message, schedule }] : [];
}

export function showExploration(root: HTMLElement, data: Exploration, host: Host): void {
  const parts = data.verdict === 'invalid' ? drawErrors(data, host) : drawSearch(data, host);
  root.replaceChildren(html('div', { class: 'fickle-view fickle-exploration' }, ...parts));
}

function drawErrors({ verdict, diagnostics = [], folder }: Exploration, host: Host): HTMLElement[] {
  const items = diagnostics.map((error) =>
    html('li', {}, linkTo(error, folder, host), ' ', ...prose(withControlNames(error.message))),
  );
  const message = `The program has ${count(items.length, 'error')}, so it was not explored.`;
  return [headline(verdict, message), html('ul', { class: 'places' }, ...items)];
}

function drawSearch(data: Exploration, host: Host): HTMLElement[] {
  const failures = failuresOf(data);
  return [
    ...(failures.length ? drawFailures(failures, data, host) : drawSuccess(data)),
    ...drawNotes(data, host),
    ...drawUnreached(data.unreached ?? [], data.folder, host),
    ...drawOutputs(data),
    html('p', { class: 'muted' }, `Searched ${count(data.states, 'state')}.`),
  ];
}

function drawNotes({ notes = [], mayStarve, settings, folder }: Exploration, host: Host): HTMLElement[] {
  const parts = notes.map((note) => {
    const text = withControlNames(note.text).replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
    return html('p', { class: 'remark' }, ...prose(text), ' ', linkTo(note, folder, host));
  });
  const again = () => host.grant?.({ kind: 'explore', settings: { ...settings, [STARVATION]: true } });
  return mayStarve ? [...parts, html('p', {}, button(again, 'Look for starvation'))] : parts;
}

function headline(verdict: string, message: string): HTMLElement {
  const word = html('strong', { class: `verdict ${verdict}` }, verdict);
  const rest = message.startsWith(`${verdict}: `) ? message.slice(verdict.length + 2) : message;
  return html('p', { class: 'headline', role: 'status' }, word, ' ', ...prose(withControlNames(rest)));
}

function drawSuccess({ verdict, limit }: Findings): HTMLElement[] {
  if (verdict === 'ok') return [headline(verdict, 'No schedule fails.')];
  const caution = 'No failure was found so far, but a schedule that was not tried may still fail.';
  return [headline(verdict, limit ?? 'A limit was reached.'), html('p', { class: 'remark' }, caution)];
}

function drawFailures(failures: Failure[], data: Exploration, host: Host): HTMLElement[] {
  const shown = html('div', {});
  const show = (failure: Failure, index: number) => {
    for (const [other, choice] of choices.entries()) choice.ariaPressed = String(other === index);
    const advice = index ? [] : suggestion(data, host);
    if (data.canDebug)
      advice.push(
        html(
          'p',
          {},
          button(() => host.grant?.({ kind: 'debug', failure: index }), 'Debug this schedule'),
        ),
      );
    shown.replaceChildren(
      headline(failure.verdict, failure.message),
      ...drawFailure(failure, advice, data.folder, host),
    );
  };
  const choices = failures.map((failure, index) => {
    const line = failure.schedule.causes?.[0]?.line;
    return button(
      () => show(failure, index),
      `${index + 1}. ${failure.verdict}${line ? `, line ${line}` : ''}`,
    );
  });
  if (failures[0]) show(failures[0], 0);
  if (failures.length === 1) return [shown];
  return [html('p', { class: 'failures' }, `${count(failures.length, 'failure')}:`, ...choices), shown];
}

function suggestion({ suggestedMark: mark, folder }: Exploration, host: Host): HTMLElement[] {
  const place = mark && placeOf({ path: mark.path, ...mark.insert }, folder);
  if (!mark || !place) return [];
  const insert = () =>
    host.grant?.({ kind: 'insert', place, source: mark.source ?? '', text: mark.insert.text });
  return [
    html(
      'p',
      { class: 'remark fix' },
      'Is ',
      linkTo(mark, folder, host),
      ' a server that waits for more work? ',
      button(insert, ...prose('Mark it `//~ may-wait`')),
      ' ',
      ...prose(mark.warning),
    ),
  ];
}

function drawOutputs({
  outputs,
  outputsComplete = true,
  verdict,
  notes,
  mayStarve,
}: Findings): HTMLElement[] {
  if (!outputs.length)
    return verdict === 'ok' && (mayStarve || !notes?.length) ? [html('p', {}, 'No run ends.')] : [];
  const isWhole = outputsComplete && verdict === 'ok';
  const parts: HTMLElement[] = [
    html('h2', {}, count(outputs.length, 'distinct output'), isWhole ? '' : ' so far'),
  ];
  if (!outputsComplete && verdict === 'ok')
    parts.push(html('p', {}, 'There are more; these are the shortest.'));
  for (const lines of outputs.slice(0, MOST_OUTPUTS))
    parts.push(html('pre', {}, lines.join('\n') || '(nothing)'));
  if (outputs.length > MOST_OUTPUTS) parts.push(html('p', {}, `The first ${MOST_OUTPUTS} are shown.`));
  return parts;
}
