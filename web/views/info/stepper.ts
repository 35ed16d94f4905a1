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
} from '../reduction-types';
import { type InfoHost, type Tab, textOf } from './types';

const STEPS_AHEAD = 200;

/** The other semantics that a dialect has, by the ending of a file's name. */
const VARIANTS: Record<string, { label: string; params: Partial<ReductionParams> }> = {
  fickle: { label: 'Without γ', params: { sync: false } },
  mcl: { label: 'In CMS', params: { engine: 'cms' } },
};

export function stepperTab(host: InfoHost, redraw: () => void): Tab {
  // The options are never drawn again, so they keep the focus and what is half typed.
  const box = html('input', { type: 'checkbox' });
  const variantName = html('span', {});
  const variantLabel = html('label', { hidden: '' }, box, variantName);
  const request = html('input', { placeholder: 'App.loadClass(C)', spellcheck: 'false' });
  const title = 'Type one request to a loader and press Enter. Leave it empty for the main program.';
  const requestLabel = html('label', { class: 'request', hidden: '', title }, 'Request ', request);
  const page = html('div', {});
  const options = html('p', { class: 'tools' }, variantLabel, requestLabel);
  const root = html('div', { class: 'stepper', tabindex: 0 }, options, page);
  let run: Reduction | undefined;
  let uri = '';
  let loaded = '';
  /** Who takes each of the first steps. */
  let threads: number[] = [];
  let taken = 0;
  let isStale = false;
  let asked = '';

  const place = (at: Located) => placeNear(at, uri);
  const variant = () => VARIANTS[uri.replace(/.*\./, '')];
  const sharedGamma = () => (variant() === VARIANTS.fickle ? host.gamma : undefined);
  const threadsSoFar = () => run?.steps.slice(0, taken).map(({ thread }) => thread) ?? [];

  function askAgain(chosen: number[]): void {
    [threads, taken, isStale] = [chosen, chosen.length, true];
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
      const rows = entries.map(({ key, term: value }) => {
        const old = earlier?.find((entry) => entry.key === key);
        const isChanged = before && (!old || plain(old.term) !== plain(value));
        const cells = [html('th', {}, key), html('td', {}, term(value, next))];
        return html('tr', { class: isChanged ? 'changed' : '' }, ...cells);
      });
      return [html('dt', {}, label), html('dd', {}, rows.length ? html('table', {}, ...rows) : '∅')];
    });
  }

  function told(
    lead: string,
    { rule, ours, thread, via = [], premises = [], printed, ...at }: Step,
    isConcurrent: boolean,
  ): HTMLElement {
    const name = linked(html('code', { class: 'lead' }, `(${rule})${ours ? '*' : ''}`), place(at), host);
    const words = [
      via.length ? ` under ${via.map((one) => `(${one})`).join(', ')}` : '',
      isConcurrent ? ` in thread ${thread}` : '',
      premises.length ? `, since ${premises.join(' and ')}` : '',
      printed === undefined ? '' : `, printing ${printed}`,
      ours ? '. * The paper has no such rule.' : '',
    ];
    return html('p', { class: 'told' }, html('span', { class: 'muted' }, lead), name, ...words);
  }

  function resetOptions(): void {
    [box.checked, request.value, asked] = [false, '', ''];
    variantName.textContent = variant()?.label ?? '';
    variantLabel.hidden = !variant();
    requestLabel.hidden = !uri.endsWith('.mcl');
  }

  box.onchange = () => {
    sharedGamma()?.setOff(box.checked);
    askAgain([]);
  };
  request.onchange = () => {
    asked = request.value.trim();
    askAgain([]);
  };

  function render(reduction: Reduction): void {
    const { steps, ending, start, calculus } = reduction;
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
    const message = isOver ? ending.message : 'The run goes on. Step to see more of it.';
    const verdict = html('p', { class: `ending ${ending.verdict}` }, ...prose(message));
    page.replaceChildren(
      html(
        'p',
        { class: 'tools controls' },
        control('First', () => goTo(0), !taken),
        control('Back', () => goTo(taken - 1), !taken),
        control('Step', forward, isOver),
        control('Last', () => goTo(steps.length), !next),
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
      html('dl', {}, ...configuration(here, last && (steps[taken - 2]?.after ?? start), next?.thread)),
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
      const wasChecked = box.checked;
      box.checked = sharedGamma()?.isOff() ?? wasChecked;
      // The choices of one text or semantics may be impossible in another.
      if (loaded !== textOf(cursor) || box.checked !== wasChecked) [threads, taken, run] = [[], 0, undefined];
      else if (!isStale) return;
      const params = {
        textDocument: { uri },
        threads,
        maxSteps: taken + STEPS_AHEAD,
        ...(box.checked ? variant()?.params : {}),
        ...(asked ? { request: asked } : {}),
      };
      const answer = await host.ask<ReductionAnswer>('fickle/reduction', params);
      [loaded, isStale] = [textOf(cursor), threads !== params.threads];
      if ('refused' in answer) {
        const reason = prose(`Nothing can be reduced: ${answer.refused}`);
        page.replaceChildren(html('p', { class: 'muted' }, ...reason));
        run = undefined;
        return;
      }
      run = answer;
      taken = Math.min(taken, run.steps.length);
      render(run);
    },
  };
}

const plain = (term: Term | string): string =>
  typeof term === 'string' ? term : term.pieces.map(plain).join('');
