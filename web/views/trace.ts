/** A schedule's steps, in a lane for each thread, beside the objects at the chosen one. */
import { count, html, prose } from './dom';
import type { Fold, Schedule, Step } from './findings';
import { drawHeap } from './heap';

/** How the user came to a step: `enter` asks for the editor itself. */
export type OnChoice = (step: Step | undefined, how: 'look' | 'enter') => void;

/** A line of the list, which stands for `steps.slice(from, to)`. */
interface Row {
  element: HTMLElement;
  from: number;
  to: number;
  isFold: boolean;
  parent?: Row;
}

const LANE_COLOURS = 6;

export const badge = (thread: number) =>
  html(
    'span',
    { class: `badge lane${thread % LANE_COLOURS}`, role: 'img', 'aria-label': `thread ${thread}` },
    `${thread}`,
  );

export class Trace {
  readonly root: HTMLElement;
  private readonly rows: Row[] = [];
  private readonly lanes: number[];
  private readonly heap = html('section', { class: 'heap', 'aria-label': 'Objects', tabindex: 0 });
  private chosen?: Row;

  constructor(
    private readonly schedule: Schedule,
    private readonly onChoice: OnChoice,
  ) {
    const { steps, threads, folds = [] } = schedule;
    this.lanes = [...new Set([...steps, ...threads, ...folds].map(({ thread }) => thread))].sort(
      (a, b) => a - b,
    );
    const list = html('div', { class: 'steps', role: 'tree', 'aria-label': 'Steps' }, ...this.drawRows());
    list.style.setProperty('--lanes', String(this.lanes.length));
    list.onkeydown = (event) => this.press(event);
    this.root = html('div', { class: 'trace' }, list, this.heap);
    this.select(this.visibleRows().at(-1));
  }

  /** Chooses a step, and opens the fold that it is in. */
  goTo(index: number): void {
    const row = this.rows.find(({ from, isFold }) => from === index && !isFold);
    if (row?.parent) this.setOpen(row.parent, true);
    this.select(row);
    row?.element.scrollIntoView({ block: 'nearest' });
  }

  private drawRows(): HTMLElement[] {
    const { steps, folds = [], cycleStart = Infinity } = this.schedule;
    let next = 0;
    const addStepsUpTo = (end: number, parent?: Row) => {
      for (const step of steps.slice(next, end)) this.addStep(step, next++, parent);
    };
    for (const fold of folds) {
      addStepsUpTo(fold.from);
      addStepsUpTo(fold.to, this.addFold(fold));
    }
    addStepsUpTo(steps.length);
    const isInCycle = ({ from }: Row) => from >= cycleStart;
    const once = this.rows.filter((row) => !isInCycle(row)).map(({ element }) => element);
    const cycle = this.rows.filter(isInCycle).map(({ element }) => element);
    if (!cycle.length) return once;
    const title = html('div', { class: 'title' }, '↻ These steps can repeat for ever');
    return [...once, html('div', { class: 'cycle', role: 'group' }, title, ...cycle)];
  }

  private addStep({ thread, text, matters, source, path, line }: Step, from: number, parent?: Row): void {
    const where = html('span', { class: 'muted', title: `${path}:${line}` }, line ? `line ${line}` : '');
    const element = this.line(thread, html('span', { title: source ?? '' }, ...prose(text)), where);
    element.classList.toggle('matters', Boolean(matters));
    element.classList.toggle('inner', Boolean(parent));
    element.hidden = Boolean(parent);
    this.add({ element, from, to: from + 1, isFold: false, parent });
  }

  private addFold({ thread, text, from, to, leftOut }: Fold): Row {
    const note = leftOut ? ` (${count(leftOut, 'step')} not kept)` : '';
    const element = this.line(thread, html('span', { class: 'summary' }, ...prose(text), note));
    if (to > from) element.ariaExpanded = 'false';
    return this.add({ element, from, to, isFold: true });
  }

  private line(thread: number, ...parts: HTMLElement[]): HTMLElement {
    const lanes = html('span', { class: 'lanes' }, badge(thread));
    lanes.style.setProperty('--lane', String(this.lanes.indexOf(thread)));
    return html('div', { class: 'step', role: 'treeitem', tabindex: -1 }, lanes, ...parts);
  }

  private add(row: Row): Row {
    row.element.onclick = () => {
      this.setOpen(row, row.element.ariaExpanded === 'false');
      this.choose(row, 'look');
    };
    this.rows.push(row);
    return row;
  }

  private visibleRows(): Row[] {
    return this.rows.filter(({ element }) => !element.hidden);
  }

  private setOpen(fold: Row, isOpen: boolean): void {
    if (!fold.element.ariaExpanded) return;
    fold.element.ariaExpanded = String(isOpen);
    for (const row of this.rows) if (row.parent === fold) row.element.hidden = !isOpen;
  }

  private choose(row: Row | undefined, how: 'look' | 'enter'): void {
    if (!row) return;
    this.select(row);
    row.element.focus();
    this.onChoice(row.isFold ? undefined : this.schedule.steps[row.from], how);
  }

  private select(row: Row | undefined): void {
    if (!row) return;
    if (this.chosen) Object.assign(this.chosen.element, { ariaSelected: 'false', tabIndex: -1 });
    Object.assign(row.element, { ariaSelected: 'true', tabIndex: 0 });
    this.chosen = row;
    const title = html('div', { class: 'muted' }, row.isFold ? 'After these steps' : 'After this step');
    this.heap.replaceChildren(title, ...drawHeap(this.schedule, row.from, row.to));
    const change = this.heap.querySelector('ins')?.closest<HTMLElement>('.object');
    if (change && change.offsetTop + change.offsetHeight > this.heap.clientHeight)
      this.heap.scrollTop = change.offsetTop;
    else if (change) this.heap.scrollTop = 0;
  }

  private press(event: KeyboardEvent): void {
    const row = this.chosen;
    if (!row || event.ctrlKey || event.metaKey || event.altKey) return;
    const rows = this.visibleRows();
    const actions: Record<string, () => void> = {
      ArrowDown: () => this.choose(rows[rows.indexOf(row) + 1], 'look'),
      ArrowUp: () => this.choose(rows[rows.indexOf(row) - 1], 'look'),
      Home: () => this.choose(rows[0], 'look'),
      End: () => this.choose(rows.at(-1), 'look'),
      ArrowRight: () => this.setOpen(row, true),
      ArrowLeft: () => (row.parent ? this.choose(row.parent, 'look') : this.setOpen(row, false)),
      Enter: () => (row.isFold ? row.element.click() : this.choose(row, 'enter')),
    };
    const action = actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
