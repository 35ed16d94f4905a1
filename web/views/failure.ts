/** One failure: what went wrong and who is to blame, and then the steps that lead there. */
import { button, count, html, linked, prose } from './dom';
import type { Cause, Failure, Located, Schedule } from './findings';
import type { Host, Mark } from './host';
import { placeOf } from './places';
import { badge, Trace } from './trace';

export function linkTo(located: Located, folder: string, host: Host, inOneFile = false): Element | string {
  const name = inOneFile ? `line ${located.line}` : `${located.path?.split(/[\\/]/).at(-1)}:${located.line}`;
  const place = placeOf(located, folder);
  return place ? linked(html('span', { title: located.source ?? '' }, name), place, host) : '';
}

function causesOf({ causes, threads }: Schedule): Cause[] {
  return causes?.length ? causes : threads.map((thread) => ({ ...thread, kind: 'waits' }));
}

const VERBS = {
  fails: ['fails', 'fail'],
  waits: ['waits', 'wait'],
  loops: ['loops', 'loop'],
  idle: ['is idle', 'are idle'],
  wrote: ['causes it', 'cause it'],
};

/** Such as "threads 2 and 3 wait, thread 1 causes it". */
function summaryOf(causes: Cause[]): string {
  const clauses = Object.entries(VERBS).flatMap(([kind, [one, several]]) => {
    const threads = new Set(causes.filter((cause) => cause.kind === kind).map(({ thread }) => thread));
    const list = new Intl.ListFormat('en-GB').format([...threads].sort((a, b) => a - b).map(String));
    if (!threads.size) return [];
    return threads.size === 1 ? `thread ${list} ${one}` : `threads ${list} ${several}`;
  });
  return clauses.join(', ');
}

/** The causes on one line share a mark, since threads often wait in the same method. */
function marksOf(causes: Cause[], folder: string): Mark[] {
  return causes.flatMap((cause) => {
    const place = placeOf(cause, folder);
    const here = causes.filter(({ path, line }) => path === cause.path && line === cause.line);
    const foremost = here.find(({ kind }) => kind !== 'wrote') ?? here[0];
    return place && cause === foremost ? { place, kind: cause.kind, text: summaryOf(here) } : [];
  });
}

/** Says what the thread of each lane runs. */
function drawLegend({ threadNames = [] }: Schedule): HTMLElement[] {
  const entries = threadNames.map(({ thread, name, hasEnded }) =>
    html('span', {}, badge(thread), ` ${name}`, hasEnded ? html('span', { class: 'muted' }, ' (ends)') : ''),
  );
  return entries.length ? [html('p', { class: 'threads' }, ...entries)] : [];
}

/** Also marks the failure's places in the editor. `advice` stands between the causes and the steps. */
export function drawFailure({ schedule }: Failure, advice: Element[], folder: string, host: Host): Element[] {
  const causes = causesOf(schedule);
  const marks = marksOf(causes, folder);
  host.grant?.({ kind: 'mark', marks });
  const trace = new Trace(schedule, (step, how) => {
    const place = step && placeOf(step, folder);
    host.grant?.({ kind: 'mark', marks: place ? [...marks, { place, kind: 'step', text: '' }] : marks });
    if (place) host.reveal(place, how === 'look');
  });
  const paths = [...causes, ...schedule.steps].flatMap(({ path }) => path ?? []);
  const inOneFile = new Set(paths).size === 1;
  const items = causes.map((cause) => {
    const { thread, text, step, kind } = cause;
    const name = schedule.threadNames?.find((one) => one.thread === thread)?.name;
    const sentence = html(
      'span',
      {},
      name ? `Thread ${thread} (${name}) ` : `Thread ${thread} `,
      ...prose(text),
      ' ',
      linkTo(cause, folder, host, inOneFile),
    );
    if (kind === 'wrote' && step !== undefined)
      sentence.append(
        ' ',
        button(() => trace.goTo(step), 'Show step'),
      );
    return html('li', { class: kind }, badge(thread), sentence);
  });
  const parts = [html('ul', { class: 'causes' }, ...items), ...advice];
  if (schedule.steps.length)
    parts.push(html('h2', {}, 'How it gets there'), ...drawLegend(schedule), trace.root);
  if (schedule.stepsLeftOut && !schedule.folds?.length)
    parts.push(html('p', { class: 'muted' }, `Left out: ${count(schedule.stepsLeftOut, 'step')}.`));
  return parts;
}
