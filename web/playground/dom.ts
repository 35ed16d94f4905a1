import { html, prose } from '../views/dom';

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

/** Shows a message above the editor until it is dismissed or replaced. */
export function tell(...message: (Node | string)[]): void {
  const notice = byId('notice');
  const dismiss = button('×', () => notice.replaceChildren(), { ariaLabel: 'Dismiss', className: 'quiet' });
  notice.replaceChildren(html('span', {}, ...message), dismiss);
}
