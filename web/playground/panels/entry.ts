import { html } from '../../views/dom';
import { ENTRIES, type Entries, soleProgram } from '../../views/entries';
import { button, note } from '../dom';
import type { Files } from '../editor/workspace';
import { entryOf, pathOf } from '../project';

/** The file to run. If the one in front has only classes and several could be meant, this asks in `area`. */
export async function programToRun(files: Files, area: HTMLElement): Promise<string> {
  const entry = entryOf(files.project);
  if (entry !== files.front || files.views.size === 1) return entry;
  const entries = await files.ask<Entries | null>(ENTRIES).catch(() => null);
  if (!entries?.programs.length) return entry;
  const sole = soleProgram(entries);
  if (sole) return pathOf(sole);
  const chosen = await new Promise<string>((choose) => {
    const buttons = entries.programs.map(pathOf).map((path) => button(path, () => choose(path)));
    const question = `${entry} has no top-level statements. ${entries.advice} Which program should start?`;
    area.replaceChildren(note(question), html('div', { class: 'buttons' }, ...buttons));
  });
  files.show(chosen);
  return chosen;
}
