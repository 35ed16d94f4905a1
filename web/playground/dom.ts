import { prose } from '../views/dom';

/** Makes an element. Strings become text, never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const button = (label: string, onclick: () => void, properties: Partial<HTMLButtonElement> = {}) =>
  h('button', { type: 'button', onclick, ...properties }, label);

export const note = (text: string) => h('p', { className: 'note' }, ...prose(text));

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
  notice.replaceChildren(h('span', {}, ...message), dismiss);
}
