/** The first tab: what is known at the cursor, and the derivation of the body around it. */
import { html, linked, prose } from '../dom';
import { derivationView } from './derivation';
import { about, type Info, type InfoHost, type Remark, type Tab } from './types';

export function cursorTab(host: InfoHost, redraw: () => void): Tab & { unfoldDerivation(): void } {
  const facts = html('div', {}, html('p', { class: 'muted' }, 'Waiting for the checker…'));
  const derivation = derivationView(host);
  const fold = html('details', { hidden: '' }, html('summary', {}, 'Derivation'), derivation.root);
  const folded = new Set<string>();
  let drawn = '';
  fold.ontoggle = redraw;

  function remark({ code, text, reasons, location, tone }: Remark): HTMLElement {
    const lead = code && linked(html('code', { class: 'lead' }, code), location, host);
    const why = reasons.length ? html('ul', {}, ...reasons.map(remark)) : '';
    return html(
      'li',
      { class: tone ?? '' },
      lead,
      code && text && html('span', { class: 'muted' }, ' — '),
      html('span', {}, ...prose(text)),
      why,
    );
  }

  function section({ kind, title, remarks }: Info['sections'][number]): HTMLElement {
    const list = html('ul', {}, ...remarks.map(remark));
    const details = html('details', { class: kind }, html('summary', {}, ...prose(title)), list);
    details.toggleAttribute('open', !folded.has(title));
    details.ontoggle = () => (details.hasAttribute('open') ? folded.delete(title) : folded.add(title));
    return details;
  }

  return {
    root: html('div', {}, facts, fold),
    unfoldDerivation: () => fold.setAttribute('open', ''),
    async show(cursor) {
      const { name, sections } = await host.ask<Info>('fickle/info', about(cursor));
      const file = decodeURIComponent(cursor.uri.replace(/.*\//, ''));
      const { line, character } = cursor.position;
      const place = html('span', { class: 'muted' }, `${file}:${line + 1}:${character + 1}`);
      const advice = html(
        'p',
        { class: 'muted' },
        "Put the cursor in a method's body, or in the main program.",
      );
      const key = JSON.stringify([cursor, name, sections]);
      if (key !== drawn) {
        const heading = html('p', { class: 'heading' }, html('code', {}, name ?? ''), place);
        facts.replaceChildren(heading, ...(sections.length ? sections.map(section) : [advice]));
      }
      drawn = key;
      fold.hidden = !name;
      if (name && fold.hasAttribute('open')) await derivation.show(cursor, name);
    },
  };
}
