import { html, linked } from '../../views/dom';
import { placesIn } from '../../views/places';
import { note } from '../dom';
import type { Files } from '../editor/workspace';
import { uriOf } from '../project';

/** Holds what a command gave, and says so when the text has changed since. */
export function resultArea(files: Files, invitation: string) {
  const outdated = html('p', { class: 'outdated', hidden: '' }, 'The text has changed since this was made.');
  const root = html('div', {}, note(invitation));
  let textsThen: Record<string, string> = {};
  let inputs: string[] | undefined;
  const compare = () => {
    const now = files.project.files;
    const paths = inputs ?? Object.keys({ ...textsThen, ...now });
    outdated.hidden = paths.every((path) => now[path] === textsThen[path]);
  };
  files.on(['text', 'files'], () => outdated.hidden && compare());
  files.on(['project'], () => root.replaceChildren(note(invitation)));
  /** Each start gets an element of its own, so that a stopped command cannot write into the next one's. */
  const begin = (...children: Node[]) => {
    const result = html('div', {}, ...children);
    outdated.hidden = true;
    textsThen = files.project.files;
    inputs = undefined;
    root.replaceChildren(outdated, result);
    return result;
  };
  /** From here on, only a change to one of these files outdates the result. */
  const dependOn = (paths: string[]) => {
    inputs = paths;
    compare();
  };
  return { root, begin, dependOn, isOutdated: () => !outdated.hidden };
}

/** A command's complaint, in which each place is a link. */
export function withLinks(text: string, files: Files): HTMLElement {
  const element = html('span', { class: 'stderr' });
  let done = 0;
  for (const { from, to, place } of placesIn(text, uriOf(''))) {
    element.append(text.slice(done, from), linked(html('span', {}, text.slice(from, to)), place, files));
    done = to;
  }
  element.append(text.slice(done));
  return element;
}

export const working = (text: string) => html('p', { class: 'note working', role: 'status' }, text);
