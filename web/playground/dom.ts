import { html, prose } from '../views/dom';
import type { DiskFile } from './archive';

export const button = (label: string, onclick: () => void, properties: Partial<HTMLButtonElement> = {}) =>
  Object.assign(html('button', { type: 'button' }, label), { onclick }, properties);

export const note = (text: string) => html('p', { class: 'note' }, ...prose(text));

export const byId = <T extends HTMLElement>(id: string) => document.getElementById(id) as T;

export function debounced(action: () => void, milliseconds: number): () => void {
  let timer: ReturnType<typeof setTimeout>;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}

export function download({ name, bytes }: DiskFile): void {
  const href = URL.createObjectURL(new Blob([bytes.slice()], { type: 'application/octet-stream' }));
  html('a', { href, download: name }).click();
  // Some browsers read the file only once the user has said where it goes.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}

export const clearNotice = () => byId('notice').replaceChildren();

/** Shows a message above the editor until it is dismissed, or the user goes on to something else. */
export function tell(...message: (Node | string)[]): void {
  const dismiss = button('×', clearNotice, { ariaLabel: 'Dismiss', className: 'quiet' });
  byId('notice').replaceChildren(html('span', {}, ...message), dismiss);
}
