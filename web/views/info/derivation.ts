/** A derivation as rules with their premises above the line. A step is built when it is unfolded. */
import type { DerivationAnswer, DerivationStep, Formula } from '../derivation-types';
import { button, count, html, linked, prose } from '../dom';
import type { Place } from '../host';
import { placeNear } from '../places';
import { type Cursor, type InfoHost, textOf } from './types';

const OURS = 'The paper has no rule of this name, or the step needs a rule of ours';

export function derivationView(host: InfoHost) {
  const root = html('div', { class: 'derivation' });
  /** The user's own choices, by a step's position in the tree. */
  const unfolded = new Map<string, boolean>();
  let loaded = { text: '', name: '' };
  let answer: DerivationAnswer | null = null;

  /** The steps on the way to the cursor, and to a failure, start unfolded. */
  function draw(step: DerivationStep, id: string, cursor: Cursor, all?: boolean): HTMLElement {
    const hasParts = step.premises.length + step.conditions.length > 0;
    const isAround = covers(step, cursor);
    const isOpen = hasParts && (all ?? unfolded.get(id) ?? (isAround || !step.holds || !id.includes('.')));
    if (all !== undefined) unfolded.set(id, all);
    const toggle = button(
      () => {
        unfolded.set(id, !isOpen);
        const again = draw(step, id, cursor);
        element.replaceWith(again);
        again.querySelector<HTMLElement>(':scope > .bar button')?.focus();
      },
      `(${step.rule})${step.ours ? '*' : ''}`,
    );
    toggle.title = step.departure ?? (step.ours ? OURS : '');
    if (hasParts) toggle.ariaExpanded = `${isOpen}`;
    else toggle.setAttribute('disabled', '');

    const conditions = () =>
      step.conditions.map((one) =>
        html('span', { class: one.holds ? '' : 'error' }, ...(one.holds ? [formula(one)] : prose(one.text))),
      );
    const above = isOpen
      ? html(
          'div',
          { class: 'premises' },
          ...step.premises.map((premise, index) => draw(premise, `${id}.${index}`, cursor, all)),
          html('div', { class: 'conditions' }, ...conditions()),
        )
      : '';
    const isHere = isAround && !step.premises.some((premise) => covers(premise, cursor));
    const conclusion = html('div', { class: `conclusion ${isHere ? 'here' : ''}` }, formula(step.conclusion));
    const element: HTMLElement = html(
      'div',
      { class: `rule ${step.holds ? '' : 'fails'}` },
      above,
      html('div', { class: 'bar' }, toggle),
      linked(conclusion, placeOfStep(step, cursor), host),
    );
    return element;
  }

  function copyButton(latex: () => Promise<string>, status: HTMLElement): HTMLElement {
    const say = (text: string) => () => status.replaceChildren(text);
    const copy = async () => host.copy(await latex());
    return button(() => copy().then(say('Copied.'), say('It could not be copied.')), 'Copy as LaTeX');
  }

  function asText(text: string, { uri }: Cursor): HTMLElement[] {
    const status = html(
      'span',
      { class: 'muted', role: 'status' },
      'It is too deep to fold, so here it is as text.',
    );
    const params = { textDocument: { uri }, name: loaded.name, format: 'latex' };
    const latex = async () => (await host.ask<DerivationAnswer>('fickle/derivation', params)).text;
    return [html('p', { class: 'tools' }, copyButton(latex, status), status), html('pre', {}, text)];
  }

  function render(cursor: Cursor, all?: boolean): void {
    if (!answer?.derivation) {
      // Either why there is none, or a derivation that is too deep to be sent as data.
      const text = answer?.text.trim() ?? '';
      root.replaceChildren(...(text.includes('\n') ? asText(text, cursor) : [html('p', {}, ...prose(text))]));
      return;
    }
    const { roots, definitions, latex, holds, verdict, departures } = answer.derivation;
    const status = html('span', { class: 'muted', role: 'status' }, count(size(roots), 'step'));
    if (!holds) status.append(', and it does not hold');
    const fold = () => {
      unfolded.clear();
      render(cursor);
    };
    const names = definitions.map(({ name, value }) => html('li', {}, formula(name), ' = ', formula(value)));
    root.replaceChildren(
      html(
        'p',
        { class: 'tools' },
        copyButton(async () => latex, status),
        button(() => render(cursor, true), 'Unfold all'),
        button(fold, 'Fold to the cursor'),
        status,
      ),
      ...roots.map((step, index) => draw(step, `${index}`, cursor, all)),
      ...(names.length
        ? [html('p', { class: 'muted' }, 'where'), html('ul', { class: 'names' }, ...names)]
        : []),
      roots.some(hasOurRule) ? html('p', { class: 'muted' }, `* ${OURS}.`) : '',
      html('p', { class: 'verdict' }, ...prose(verdict)),
      departures.length ? html('ul', {}, ...departures.map((line) => html('li', {}, ...prose(line)))) : '',
    );
  }

  async function show(cursor: Cursor, name: string): Promise<void> {
    if (loaded.text !== textOf(cursor) || loaded.name !== name) {
      answer = await host.ask('fickle/derivation', { textDocument: { uri: cursor.uri }, name });
      if (loaded.name !== name) unfolded.clear();
      loaded = { text: textOf(cursor), name };
    } else if (!answer?.derivation) return;
    render(cursor);
  }

  return { root, show };
}

const size = (steps: DerivationStep[]): number =>
  steps.reduce((sum, step) => sum + 1 + size(step.premises), 0);

const hasOurRule = (step: DerivationStep): boolean => step.ours || step.premises.some(hasOurRule);

function placeOfStep(step: DerivationStep, { uri }: Cursor): Place | undefined {
  const place = placeNear(step, uri);
  const end = { line: step.endLine - 1, character: step.endColumn - 1 };
  return place && { ...place, range: { ...place.range, end } };
}

function covers({ line = 0, column = 0, endLine, endColumn }: DerivationStep, { position }: Cursor): boolean {
  const from = (otherLine: number, otherColumn: number) =>
    position.line + 1 - otherLine || position.character + 1 - otherColumn;
  return from(line, column) >= 0 && from(endLine, endColumn) <= 0;
}

/** Program text keeps the code font, and the symbols of the judgement are set as mathematics. */
function formula({ text }: Formula): HTMLElement {
  const parts = text.split(/([⊢⊬⊣‖≤⊑⊆∈∉∪⊔≠◇⋄]|\p{Script=Greek})/u);
  const set = (part: string) => html('span', { class: /\p{L}/u.test(part) ? 'letter' : 'symbol' }, part);
  return html('span', { class: 'formula' }, ...parts.map((part, index) => (index % 2 ? set(part) : part)));
}
