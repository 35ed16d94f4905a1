/** The objects, locks and γ after some steps of a schedule, with what the last of them changed. */
import { count, html } from './dom';
import type { ObjectState, Schedule, Step } from './findings';

function heapAfter(steps: Step[]) {
  const objects = new Map<number, ObjectState>();
  const gamma = new Map<string, number>();
  for (const { changes } of steps) {
    for (const object of changes?.objects ?? []) objects.set(object.id, object);
    for (const [root, value] of Object.entries(changes?.gamma ?? {})) gamma.set(root, value);
  }
  return { objects, gamma };
}

/** What `steps.slice(from, to)` leave behind. */
export function drawHeap(
  { steps, objectsLeftOut, objectNames }: Schedule,
  from: number,
  to: number,
): HTMLElement[] {
  const before = heapAfter(steps.slice(0, from));
  const after = heapAfter(steps.slice(0, to));
  const parts = [...after.objects.values()].map((object) =>
    drawObject(object, before.objects.get(object.id), objectNames?.find(({ id }) => id === object.id)?.name),
  );
  const counts = [...after.gamma].map(([root, now]) =>
    row(root, String(now), String(before.gamma.get(root) ?? 0)),
  );
  const help = 'For each root: how many calls use its objects, or −1 while one may re-classify them.';
  if (counts.length) parts.unshift(card(html('b', { title: help }, 'γ'), counts));
  if (!parts.length) parts.push(html('p', { class: 'muted' }, 'There are no objects.'));
  if (objectsLeftOut)
    parts.push(html('p', { class: 'muted' }, `Not shown: ${count(objectsLeftOut, 'object')}.`));
  return parts;
}

function drawObject(now: ObjectState, old: ObjectState | undefined, ownName?: string): HTMLElement {
  const nameOf = (object: ObjectState) => `${object.class}#${object.id}`;
  const lockOf = ({ lockedBy }: ObjectState) => (lockedBy === undefined ? 'free' : `thread ${lockedBy}`);
  const was = old ?? now;
  const rows = Object.entries(now.fields).map(([name, text]) => row(name, text, was.fields[name]));
  if ((now.lockedBy ?? was.lockedBy) !== undefined)
    rows.unshift(row('lock', lockOf(now), lockOf(was), 'meta'));
  if (now.state) rows.unshift(row('state', now.state, was.state, 'meta'));
  const title = html('b', {}, ...value(nameOf(now), nameOf(was)));
  if (ownName) {
    title.prepend(`${ownName} (`);
    title.append(')');
  }
  if (!old) title.append(' ', html('ins', {}, 'new'));
  return card(title, rows);
}

const card = (title: HTMLElement, rows: HTMLElement[]) => html('div', { class: 'object' }, title, ...rows);

const row = (name: string, now: string, old: string | undefined, kind = 'field') =>
  html('div', {}, html('span', { class: kind }, name), ' ', ...value(now, old));

function value(now: string, old: string | undefined): (Node | string)[] {
  if (now === old) return [now];
  return [...(old === undefined ? [] : [html('del', {}, old), ' → ']), html('ins', {}, now)];
}
