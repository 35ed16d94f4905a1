/** Strings go in as text nodes, never as markup. */
import type { Host, Place } from './host';

type Attributes = Record<string, string | number>;
type Child = Node | string;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  name: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(name), attributes, children);
}

export function svg(name: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', name), attributes, children);
}

export function button(onclick: () => void, ...children: Child[]): HTMLElement {
  return Object.assign(html('button', { type: 'button' }, ...children), { onclick });
}

/** A message, with what stands between backquotes as code. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? html('code', {}, part) : part));
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

/** Makes a click or Enter reveal the place, if there is one. */
export function linked(element: HTMLElement | SVGElement, place: Place | undefined, host: Host): Element {
  if (!place) return element;
  element.setAttribute('role', 'link');
  element.setAttribute('tabindex', '0');
  element.onclick = () => host.reveal(place);
  element.onkeydown = (event) => {
    if (event.key !== 'Enter') return;
    // Or the key would be typed into the editor, which takes the focus.
    event.preventDefault();
    host.reveal(place);
  };
  return element;
}

function filled<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}
