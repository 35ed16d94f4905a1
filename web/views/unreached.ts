/** The statements that no run reaches, about which `ok` says nothing. */
import { html } from './dom';
import { linkTo } from './failure';
import type { Unreached } from './findings';
import type { Host, Mark } from './host';
import { placeOf } from './places';

function marksOf(unreached: Unreached[], folder: string): Mark[] {
  return unreached.flatMap((stretch) => {
    const place = placeOf(stretch, folder);
    if (!place) return [];
    const range = { ...place.range, end: { line: stretch.endLine - 1, character: stretch.endColumn - 1 } };
    return { place: { ...place, range }, kind: 'unreached', text: 'No run reaches this.' };
  });
}

/** Also dims them in the editor. */
export function drawUnreached(unreached: Unreached[], folder: string, host: Host): HTMLElement[] {
  if (!unreached.length) return [];
  host.grant?.({ kind: 'mark', marks: marksOf(unreached, folder) });
  const item = (stretch: Unreached) => {
    const rest = stretch.endLine === stretch.line ? '' : ` … to line ${stretch.endLine}`;
    return html(
      'li',
      {},
      linkTo(stretch, folder, host),
      ' ',
      html('code', {}, stretch.source?.trim() ?? ''),
      rest,
    );
  };
  const section = (kind: string, title: string, stretches: Unreached[]) =>
    stretches.length
      ? [html('div', { class: kind }, title, html('ul', { class: 'places' }, ...stretches.map(item)))]
      : [];
  const assertions = unreached.filter(({ isAssertion }) => isAssertion);
  const statements = unreached.filter(({ isAssertion }) => !isAssertion);
  const which = assertions.length === 1 ? 'this assertion, so it has' : 'these assertions, so they have';
  return [
    ...section('unreached remark', `No run reaches ${which} shown nothing:`, assertions),
    ...section('unreached', 'No run reaches this code:', statements),
  ];
}
