/** Solmi's three views of the class at the cursor. */
import { html, linked, prose } from '../dom';
import { about, type InfoHost, type MemberRow, type Tab, type Views } from './types';

export function threeViewsTab(host: InfoHost): Tab {
  const root = html('div', { class: 'three-views' });
  let drawn = '';

  function row({ member, owner, state, shared, note, location }: MemberRow): HTMLElement {
    const cells = [
      [linked(html('code', { class: 'lead' }, member), location, host)],
      prose(state ? `\`${owner}\` in \`${state}\`` : `\`${owner}\``),
      [shared ? 'shared' : 'own'],
      prose(note),
    ];
    return html('tr', {}, ...cells.map((cell) => html('td', {}, ...cell)));
  }

  function table(rows: MemberRow[]): HTMLElement {
    if (!rows.length) return html('p', { class: 'muted' }, 'Nothing.');
    const head = ['member', 'from', 'held', 'note'].map((title) => html('th', {}, title));
    return html('table', {}, html('tr', {}, ...head), ...rows.map(row));
  }

  function page({ summary, views }: Views): HTMLElement[] {
    const parts = views.map(({ title, tables }) =>
      html(
        'details',
        { open: '' },
        html('summary', {}, title),
        ...tables.flatMap(({ caption, rows }) => [caption && html('p', {}, ...prose(caption)), table(rows)]),
      ),
    );
    return [html('p', {}, ...prose(summary)), ...parts];
  }

  return {
    root,
    async show(cursor) {
      const views = await host.ask<Views | null>('fickle/views', about(cursor));
      if (drawn === JSON.stringify(views)) return;
      drawn = JSON.stringify(views);
      const advice = html('p', { class: 'muted' }, 'Put the cursor in a class, or on the name of one.');
      root.replaceChildren(...(views ? page(views) : [advice]));
    },
  };
}
