/** Steps through the program's reduction. The server is asked again only for another thread or more steps. */
import { button, html, linked, prose } from '../dom';
import type { Located } from '../findings';
import { placeNear } from '../places';
import type {
  Configuration,
  Reduction,
  ReductionAnswer,
  ReductionParams,
  Step,
  Term,
  Typing,
} from '../reduction-types';
import { type InfoHost, type Tab, textOf } from './types';

const STEPS_AHEAD = 200;
/** A saved schedule is asked for whole, as far as the server allows. */
const SCHEDULED_STEPS = 1000;

/** The other semantics that a dialect has, by the ending of a file's name. */
const VARIANTS: Record<string, { label: string; params: Partial<ReductionParams> }> = {
  fickle: { label: 'Without γ', params: { sync: false } },
  mcl: { label: 'In CMS', params: { engine: 'cms' } },
};

const MATCHES = { exact: 'an exact match', loose: 'ahead in linking', none: 'no match' };

export function stepperTab(host: InfoHost, redraw: () => void): Tab {
  // The options are never drawn again, so they keep the focus and what is half typed.
  const box = html('input', { type: 'checkbox' });
  const variantName = html('span', {});
  const variantLabel = html('label', { hidden: '' }, box, variantName);
  const request = html('input', { placeholder: 'App.loadClass(C)', spellcheck: 'false' });
  const title = 'Type one request to a loader and press Enter. Leave it empty for the main program.';
  const requestLabel = html('label', { class: 'request', hidden: '', title }, 'Request ', request);
  const unchecked = html('input', { type: 'checkbox' });
  const chooser = html('input', { type: 'file', hidden: '' });
  const scheduleButton = button(() => chooser.click(), 'Schedule…');
  scheduleButton.title = 'Follow the file of a failing schedule that was saved while exploring';
  const page = html('div', {});
  const options = html(
    'p',
    { class: 'tools' },
    variantLabel,
    html('label', {}, unchecked, 'Despite errors'),
    requestLabel,
    scheduleButton,
    chooser,
  );
  const root = html('div', { class: 'stepper', tabindex: 0 }, options, page);
  let run: Reduction | undefined;
  let uri = '';
  let loaded = '';
  /** Who takes each of the first steps. */
  let threads: number[] = [];
  /** The text of a saved schedule, which is followed until the user chooses otherwise. */
  let schedule: string | undefined;
  /** Whether the run was cut short only because no more steps were asked for. */
  let hasMore = false;
  let taken = 0;
  let isStale = false;
  let asked = '';

  const place = (at: Located) => placeNear(at, uri);
  const variant = () => VARIANTS[uri.replace(/.*\./, '')];
  const sharedGamma = () => (variant() === VARIANTS.fickle ? host.gamma : undefined);
  const threadsSoFar = () => run?.steps.slice(0, taken).map(({ thread }) => thread) ?? [];

  function askAgain(chosen: number[], index = chosen.length, saved?: string): void {
    [threads, taken, schedule, isStale] = [chosen, index, saved, true];
    redraw();
  }

  function goTo(index: number): void {
    if (!run || isStale) return;
    taken = Math.max(0, Math.min(index, run.steps.length));
    render(run);
  }

  function step(thread: number | undefined): void {
    if (!run || isStale || thread === undefined) return;
    if (run.steps[taken]?.thread === thread) goTo(taken + 1);
    else askAgain([...threadsSoFar(), thread]);
  }

  const now = ({ start, steps }: Reduction) => steps[taken - 1]?.after ?? start;

  function forward(): void {
    if (!run) return;
    const isCutShort = run.ending.verdict === 'incomplete';
    step(run.steps[taken]?.thread ?? (isCutShort ? now(run).movable[0] : undefined));
  }

  function term(one: Term | string, next: number | undefined): Node | string {
    if (typeof one === 'string') return one;
    const element = html('span', { class: one.kind ?? '' }, ...one.pieces.map((piece) => term(piece, next)));
    if (one.redexOf === undefined) return element;
    element.classList.add('redex', one.redexOf === next ? 'next' : 'other');
    element.title = `What thread ${one.redexOf} rewrites next`;
    return linked(element, place(one), host);
  }

  function configuration({ parts }: Configuration, before: Configuration | undefined, next?: number) {
    return parts.flatMap(({ label, entries }) => {
      const earlier = before?.parts.find((part) => part.label === label)?.entries;
      const rows = entries.map(({ key, term: value, waitsFor }) => {
        const old = earlier?.find((entry) => entry.key === key);
        const isChanged = before && (!old || plain(old.term) !== plain(value));
        const wait = waitsFor ? html('div', { class: 'wait' }, ...prose(`waits for ${waitsFor}`)) : '';
        const cells = [html('th', {}, key), html('td', {}, term(value, next), wait)];
        return html('tr', { class: `${isChanged ? 'changed' : ''} ${waitsFor ? 'waiting' : ''}` }, ...cells);
      });
      return [html('dt', {}, label), html('dd', {}, rows.length ? html('table', {}, ...rows) : '∅')];
    });
  }

  function told(
    lead: string,
    { rule, ours, departure, thread, via = [], premises = [], printed, inCms, ...at }: Step,
    isConcurrent: boolean,
  ): HTMLElement {
    const name = linked(html('code', { class: 'lead' }, `(${rule})${ours ? '*' : ''}`), place(at), host);
    const words = [
      via.length ? ` under ${via.map((one) => `(${one})`).join(', ')}` : '',
      isConcurrent ? ` in thread ${thread}` : '',
      premises.length ? `, since ${premises.join(' and ')}` : '',
      printed === undefined ? '' : `, printing ${printed}`,
      ours ? `. * ${departure ? `It is ours, as ${departure}` : 'The paper has no such rule'}.` : '',
    ];
    const beside = inCms
      ? html(
          'ul',
          { class: 'in-cms' },
          html('li', { class: 'muted' }, `In CMS (${MATCHES[inCms.match]}):`),
          ...inCms.lines.map((line) => html('li', {}, html('code', {}, line))),
        )
      : '';
    return html(
      'div',
      { class: 'told' },
      html('span', { class: 'muted' }, lead),
      name,
      ...prose(words.join('')),
      beside,
    );
  }

  function resetOptions(): void {
    [box.checked, unchecked.checked, request.value, asked] = [false, false, '', ''];
    variantName.textContent = variant()?.label ?? '';
    variantLabel.hidden = !variant();
    requestLabel.hidden = !uri.endsWith('.mcl');
    scheduleButton.hidden = /\.(mcl|sharing)$/.test(uri);
  }

  /** Starts again with the same choices, to show how far they get under other options. */
  const retry = () => askAgain(schedule && run ? run.steps.map(({ thread }) => thread) : [...threads], 0);

  box.onchange = () => {
    sharedGamma()?.setOff(box.checked);
    retry();
  };
  unchecked.onchange = () => {
    host.checks?.setOff(unchecked.checked);
    askAgain([...threads], 0, schedule);
  };
  chooser.onchange = async () => {
    const text = await chooser.files?.[0]?.text();
    // Or choosing the same file again would be no change.
    chooser.value = '';
    if (text !== undefined) askAgain([], 0, text);
  };
  request.onchange = () => {
    asked = request.value.trim();
    askAgain([]);
  };

  function render(reduction: Reduction): void {
    const { steps, ending, start, calculus, summary, firstBreak = null } = reduction;
    const [last, next, here] = [steps[taken - 1], steps[taken], now(reduction)];
    const isOver = !next && (ending.verdict !== 'incomplete' || !here.movable.length);
    const control = (label: string, action: () => void, isOff = false) =>
      Object.assign(button(action, label), { ariaDisabled: `${isOff}` });
    const isConcurrent = [start, ...steps.map(({ after }) => after)].some((one) =>
      one.movable.some((n) => n > 1),
    );
    const more = ending.verdict === 'incomplete' ? ' or more' : '';
    const choices = isConcurrent && !isOver ? here.movable : [];
    const focused = page.contains(document.activeElement) ? document.activeElement?.textContent : undefined;
    const message = hasMore && !isOver ? 'The run goes on. Step to see more of it.' : ending.message;
    const verdict = html('p', { class: `ending ${ending.verdict}` }, ...prose(message));
    page.replaceChildren(
      html(
        'p',
        { class: 'tools controls' },
        control('First', () => goTo(0), !taken),
        control('Back', () => goTo(taken - 1), !taken),
        control('Step', forward, isOver),
        control('Last', () => goTo(steps.length), !next),
        firstBreak === null ? '' : control('First break', () => goTo(firstBreak), taken === firstBreak),
        html(
          'span',
          { class: 'muted', role: 'status' },
          `${calculus}, step ${taken} of ${steps.length}${more}`,
        ),
      ),
      html(
        'p',
        { class: 'tools' },
        ...choices.map((thread) => control(`Step thread ${thread}`, () => step(thread))),
      ),
      last
        ? told('Last: ', last, isConcurrent)
        : html('p', { class: 'told muted' }, 'This is the initial configuration.'),
      next ? told('Next: ', next, isConcurrent) : linked(verdict, place(ending), host),
      here.typing?.holds === false ? breach(here.typing, taken === firstBreak) : '',
      html(
        'dl',
        {},
        ...configuration(here, last && (steps[taken - 2]?.after ?? start), next?.thread),
        ...(here.typing ? typingPart(here.typing) : []),
      ),
      html(
        'p',
        { class: 'summary muted' },
        more ? `Up to step ${steps.length}: ` : 'Of the whole reduction: ',
        ...prose(summary.join(' ')),
      ),
    );
    if (focused !== undefined)
      ([...root.querySelectorAll('button')].find((one) => one.textContent === focused) ?? root).focus();
  }

  root.onkeydown = (event) => {
    const action = { ArrowLeft: () => goTo(taken - 1), ArrowRight: forward }[event.key];
    if (!action || event.target === request) return;
    event.preventDefault();
    action();
  };

  return {
    root,
    async show(cursor) {
      if (uri !== cursor.uri) {
        uri = cursor.uri;
        resetOptions();
      }
      const [wasChecked, wasUnchecked] = [box.checked, unchecked.checked];
      box.checked = sharedGamma()?.isOff() ?? wasChecked;
      unchecked.checked = host.checks?.isOff() ?? wasUnchecked;
      const hasOtherOptions = box.checked !== wasChecked || unchecked.checked !== wasUnchecked;
      // The choices of one text or semantics may be impossible in another.
      if (loaded !== textOf(cursor) || hasOtherOptions)
        [threads, taken, schedule, run] = [[], 0, undefined, undefined];
      else if (!isStale) return;
      const params = {
        textDocument: { uri },
        threads,
        maxSteps: schedule === undefined ? Math.max(taken, threads.length) + STEPS_AHEAD : SCHEDULED_STEPS,
        types: true,
        besideCms: true,
        unchecked: unchecked.checked,
        ...(schedule === undefined ? {} : { schedule }),
        ...(box.checked ? variant()?.params : {}),
        ...(asked ? { request: asked } : {}),
      };
      const answer = await host.ask<ReductionAnswer>('fickle/reduction', params);
      [loaded, isStale] = [textOf(cursor), threads !== params.threads];
      // The steps before a refusal end with its reason.
      run = 'refused' in answer ? answer.soFar : answer;
      if (!run) {
        const reason = 'refused' in answer ? prose(`Nothing can be reduced: ${answer.refused}`) : [];
        page.replaceChildren(html('p', { class: 'muted' }, ...reason));
        return;
      }
      if (run.sync !== undefined && variant() === VARIANTS.fickle && !isStale) {
        box.checked = !run.sync;
        sharedGamma()?.setOff(box.checked);
      }
      hasMore = run.ending.verdict === 'incomplete' && run.steps.length === params.maxSteps;
      taken = Math.min(taken, run.steps.length);
      render(run);
    },
  };
}

/** Says which premise of the invariant fails. */
function breach({ reason }: Typing, isFirst: boolean): HTMLElement {
  const lead = isFirst ? '✗ The invariant first breaks here: ' : '✗ The invariant fails: ';
  return html(
    'p',
    { class: `breach ${isFirst ? 'first' : ''}` },
    html('strong', {}, lead),
    ...prose(`${reason}.`),
  );
}

function typingPart({ holds, lines, reason }: Typing): HTMLElement[] {
  const line = (text: string, tone: string) => html('div', { class: tone }, ...prose(text));
  const judgements = lines.map((text) => line(text, text.startsWith('✗') ? 'error' : ''));
  const verdict =
    holds === null
      ? line(`not judged: ${reason}`, 'muted')
      : line(holds ? 'the invariant holds' : '✗ the invariant fails', holds ? 'holds' : 'error');
  return [html('dt', {}, 'typing'), html('dd', { class: 'typing' }, ...judgements, verdict)];
}

const plain = (term: Term | string): string =>
  typeof term === 'string' ? term : term.pieces.map(plain).join('');
