/** The panel that follows the cursor. Only the tab in front asks the server, one request at a time. */
import { showDiagram } from '../diagram';
import { button, html, prose } from '../dom';
import type { Graph } from '../graph';
import type { Place } from '../host';
import { arrowKeys, tabState } from '../tabs';
import { cursorTab } from './cursor';
import { stepperTab } from './stepper';
import { threeViewsTab } from './three-views';
import { about, type Cursor, type InfoHost, type Tab, textOf } from './types';

const TITLES = { cursor: 'Cursor', diagram: 'Diagram', views: 'Views', reduction: 'Reduction' };

/** `derivation` is the first tab, with its derivation unfolded. */
export type Destination = keyof typeof TITLES | 'derivation';

export interface InfoPanel {
  /** The host calls this after a move or an edit, but only while the panel can be seen. */
  follow(cursor: Cursor): void;
  open(destination: Destination, cursor: Cursor): void;
}

export function infoPanel(root: HTMLElement, outer: InfoHost): InfoPanel {
  let front: keyof typeof TITLES = 'cursor';
  let shown: Cursor | undefined;
  let latest: Cursor | undefined;
  let revealed: Place | undefined;
  let isPaused = false;
  let isWaiting = false;
  let queue = Promise.resolve();

  const host: InfoHost = {
    ...outer,
    reveal(place, keepFocus) {
      revealed = place;
      outer.reveal(place, keepFocus);
    },
  };
  const tabs = {
    cursor: cursorTab(host, draw),
    diagram: diagramTab(host),
    views: threeViewsTab(host),
    reduction: stepperTab(host, draw),
  };
  const names = Object.keys(TITLES) as (keyof typeof TITLES)[];
  const buttons = names.map((name) => button(() => select(name), TITLES[name]));
  const list = html('div', { role: 'tablist', 'aria-label': 'Views of the code' }, ...buttons);
  const pause = button(() => setPaused(!isPaused), 'Pause');
  const failure = html('p', { class: 'error', role: 'alert' });

  function draw(): void {
    if (isWaiting) return;
    isWaiting = true;
    queue = queue.then(async () => {
      isWaiting = false;
      try {
        if (shown) await tabs[front].show(shown);
        failure.replaceChildren();
      } catch (error) {
        failure.replaceChildren(...prose((error as Error).message));
      }
    });
  }

  function select(chosen: keyof typeof TITLES): void {
    front = chosen;
    for (const [index, name] of names.entries()) {
      const isFront = name === front;
      Object.assign(buttons[index] ?? {}, tabState(isFront));
      Object.assign(tabs[name].root, { role: 'tabpanel', ariaLabel: TITLES[name], hidden: !isFront });
    }
    draw();
  }

  function setPaused(value: boolean): void {
    isPaused = value;
    pause.textContent = isPaused ? 'Follow' : 'Pause';
    pause.title = isPaused ? 'Follow the cursor again' : 'Keep this while the cursor moves';
    root.classList.toggle('paused', isPaused);
    if (!isPaused) shown = latest;
    draw();
  }

  /** A click on a link must not replace the page that has the link. */
  function isAtOwnLink({ uri, position, revision }: Cursor): boolean {
    if (!revealed || revision !== shown?.revision) return false;
    const isThere = ({ line, character }: Cursor['position']) =>
      line === position.line && character === position.character;
    const isSameFile =
      decodeURIComponent(revealed.uri).toLowerCase() === decodeURIComponent(uri).toLowerCase();
    return isSameFile && [revealed.range.start, revealed.range.end].some(isThere);
  }

  arrowKeys(list);
  root.classList.add('fickle-view', 'fickle-info');
  root.replaceChildren(html('nav', {}, list, pause), failure, ...names.map((name) => tabs[name].root));
  select(front);
  setPaused(false);

  return {
    follow(cursor) {
      latest = cursor;
      if (isPaused || isAtOwnLink(cursor)) return;
      revealed = undefined;
      shown = cursor;
      draw();
    },
    open(destination, cursor) {
      latest = cursor;
      setPaused(false);
      select(destination === 'derivation' ? 'cursor' : destination);
      if (destination === 'derivation') tabs.cursor.unfoldDerivation();
    },
  };
}

function diagramTab(host: InfoHost): Tab {
  const root = html('div', {});
  let drawn = '';
  return {
    root,
    async show(cursor) {
      if (drawn === textOf(cursor)) return;
      const graphs = (await host.ask<Graph[] | null>('fickle/diagrams', about(cursor))) ?? [];
      showDiagram(root, { graphs, otherwise: 'This file has nothing to draw.' }, host);
      drawn = textOf(cursor);
    },
  };
}
