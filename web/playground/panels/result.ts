import { html, linked } from '../../views/dom';
import { type Command, flagsOf } from '../../views/options';
import { placesIn } from '../../views/places';
import { note } from '../dom';
import { withPageLinks } from '../editor/explanation';
import type { Files } from '../editor/workspace';
import { uriOf } from '../project';
import type { Context } from './panel';

/** Holds what a command gave, and says so when the text or the options have changed since. */
export function resultArea({ files, options }: Context, invitation: string) {
  const outdated = html('p', { class: 'outdated', role: 'status', hidden: '' });
  const root = html('div', {}, note(invitation));
  let textsThen: Record<string, string> = {};
  let inputs: string[] | undefined;
  let hasTextChanged = false;
  let haveOptionsChanged = () => false;
  const compare = () => {
    const now = files.project.files;
    const paths = inputs ?? Object.keys({ ...textsThen, ...now });
    hasTextChanged ||= paths.some((path) => now[path] !== textsThen[path]);
    outdated.hidden = !hasTextChanged && !haveOptionsChanged();
    const text = `The ${hasTextChanged ? 'text has' : 'options have'} changed since this was made.`;
    if (outdated.textContent !== text) outdated.textContent = text;
  };
  files.on(['text', 'files', 'options'], () => hasTextChanged || compare());
  files.on(['project'], () => root.replaceChildren(note(invitation)));
  /** Each start gets an element of its own, so that a stopped command cannot write into the next one's. */
  const begin = (...children: Node[]) => {
    const result = html('div', {}, ...children);
    outdated.hidden = true;
    textsThen = files.project.files;
    inputs = undefined;
    hasTextChanged = false;
    haveOptionsChanged = () => false;
    root.replaceChildren(outdated, result);
    return result;
  };
  /** From here on, only a change to one of these files outdates the result. */
  const dependOn = (paths: string[]) => {
    inputs = paths;
    hasTextChanged = false;
    compare();
  };
  /** Gives the settings in force. From here on, a change to those that the command reads outdates the result. */
  const useSettings = (command: Command, program: string) => {
    const flags = () => flagsOf(command, options.settingsOf(program)).join(' ');
    const flagsThen = flags();
    haveOptionsChanged = () => flags() !== flagsThen;
    return options.settingsOf(program);
  };
  return { root, begin, dependOn, useSettings, hasTextChanged: () => hasTextChanged };
}

/** A command's complaint, in which each place is a link, and whose advice suits a page without a terminal. */
export function withLinks(text: string, files: Files): HTMLElement {
  const element = html('span', { class: 'stderr' });
  const words = (from: number, to?: number) => withPageLinks(text.slice(from, to), files, (part) => [part]);
  let done = 0;
  for (const { from, to, place } of placesIn(text, uriOf(''))) {
    element.append(...words(done, from), linked(html('span', {}, text.slice(from, to)), place, files));
    done = to;
  }
  element.append(...words(done));
  return element;
}

export const working = (text: string) => html('p', { class: 'note working', role: 'status' }, text);
