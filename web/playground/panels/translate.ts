import { highlightingFor } from '@codemirror/language';
import { highlightCode } from '@lezer/highlight';
import { html } from '../../views/dom';
import { packed } from '../archive';
import { button, download, note, tell } from '../dom';
import { languages } from '../editor/language';
import { dialectOf, entryOf } from '../project';
import type { PanelMaker } from './panel';
import { resultArea, withLinks, working } from './result';

const JAVA_FOLDER = 'java-sources';
const TARGETS: Record<string, string[]> = {
  fickle: ['Java'],
  statej: ['Java'],
  mcl: ['CMS'],
  sharing: ['Inheritance', 'Delegation', 'Concatenation'],
};

export const translatePanel: PanelMaker = (context) => {
  const { files, runner } = context;
  const area = resultArea(context, 'See the same program in another language.');
  const targets = html('div', { class: 'buttons' });

  function listing(name: string, text: string, open: boolean): HTMLElement {
    const code = html('pre');
    const tree = languages.get(dialectOf(files.front) ?? 'fickle')?.parser.parse(text);
    const put = (part: string, className: string) =>
      code.append(className ? html('span', { class: className }, part) : part);
    if (tree)
      highlightCode(text, tree, { style: (tags) => highlightingFor(files.view.state, tags) }, put, () =>
        put('\n', ''),
      );
    const copy = async () => navigator.clipboard.writeText(text);
    const copier = button('Copy', () => copy().catch(() => tell('The browser does not allow copying.')));
    const details = html('details', { class: 'listing' }, html('summary', {}, name), copier, code);
    return Object.assign(details, { open });
  }

  async function start(target: string): Promise<void> {
    const { project } = files;
    const result = area.begin(working('Translating…'));
    const text = { stdout: '', stderr: '' };
    const folder = target === 'Java' ? ['-o', JAVA_FOLDER] : [];
    try {
      const args = ['translate', '--to', target.toLowerCase(), ...folder, entryOf(project)];
      const { status, written } = await runner.run(args, project.files, (stream, part) => {
        text[stream] += part;
      });
      if (status)
        return result.replaceChildren(
          html('pre', { class: 'output' }, withLinks(text.stderr || text.stdout, files)),
        );
      const name = `${entryOf(project).replace(/.*\/|\.\w+$/g, '')}-${target.toLowerCase()}`;
      const java = Object.entries(written).map(
        ([path, code]) => [path.replace(`${JAVA_FOLDER}/`, ''), code] as const,
      );
      const sources =
        target === 'Java'
          ? java
          : [[`${name}.${target === 'CMS' ? 'txt' : 'sharing'}`, text.stdout] as const];
      const save = button(`Download the ${target === 'Java' ? 'Java' : 'translation'}`, () =>
        download(packed(name, Object.fromEntries(sources))),
      );
      result.replaceChildren(
        html('p', { class: 'buttons' }, save),
        ...sources.map(([path, code], i) => listing(path, code, !i)),
      );
    } catch (error) {
      result.replaceChildren(note((error as Error).message));
    }
  }

  function refresh(): void {
    const offered = TARGETS[dialectOf(entryOf(files.project)) ?? ''] ?? [];
    targets.replaceChildren(...offered.map((target) => button(`To ${target}`, () => start(target))));
  }

  return { title: 'Translation', root: html('div', {}, targets, area.root), refresh, follows: ['front'] };
};
