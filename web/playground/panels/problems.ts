import { html } from '../../views/dom';
import { button, note } from '../dom';
import { severityOf } from '../editor/problems';
import { uriOf } from '../project';
import type { PanelMaker } from './panel';

const MAX_SHOWN = 200;

export const problemsPanel: PanelMaker = ({ files, problems }) => {
  const root = html('div');

  function refresh(): void {
    const all = [...files.views.keys()].flatMap((path) =>
      problems.of(path).map((problem) => ({ path, problem })),
    );
    const entries = all.slice(0, MAX_SHOWN).map(({ path, problem }) => {
      const location = { uri: uriOf(path), range: problem.range };
      const fix = () => {
        files.reveal(location);
        problems.offerActions();
      };
      const heading = html(
        'header',
        {},
        html('b', {}, severityOf(problem)),
        problems.link(location),
        button('Fix…', fix),
      );
      return html('article', { class: severityOf(problem) }, heading, problems.describe(problem));
    });
    root.replaceChildren(...entries);
    if (all.length > MAX_SHOWN) root.append(note(`There are ${all.length - MAX_SHOWN} more.`));
    if (!all.length)
      root.append(
        note(problems.isKnown ? 'No problems.' : 'The text has not been checked yet. You can type already.'),
        note('Point at a name to see its type and effect.'),
        note('In a `.fickle` file, type `\\down` and a space for ⇓, and `\\<` for ⟨ ⟩.'),
        note('Run follows one schedule of the threads, and Explore tries them all.'),
      );
  }

  return { title: 'Problems', root, refresh, follows: ['problems', 'files'] };
};
