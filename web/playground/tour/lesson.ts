/** Reads a tour from its Markdown files, which docs/tour.md describes. */
import { marked, type Token, type Tokens } from 'marked';
import type { Entry } from '../address';
import { asProject, type Project } from '../project';

type Texts = Project['files'];

export interface Section {
  /** It is empty for the text under the lesson's title. */
  heading: string;
  tokens: Token[];
}

export interface Lesson extends Entry {
  tour: Tour;
  /** The heading under which the tour's index lists it. */
  part: string;
  sections: Section[];
  /** The files that a check takes from the lesson, and not from the student. Only an exercise has any. */
  goal: Texts;
  /** The files after the changes that its solution or answer shows, if it shows any. */
  solved?: Texts;
}

export interface Tour {
  address: string;
  title: string;
  /** Where its files are on the site, with a final slash. */
  folder: string;
  lessons: Lesson[];
}

export const INDEX = 'index.md';

export const isExercise = ({ goal }: Lesson) => Object.keys(goal).length > 0;
export const isSolution = ({ heading }: Section) => /^(solution|answer)$/i.test(heading);
export const isFolded = (section: Section) => isSolution(section) || /^hint( \d+)?$/i.test(section.heading);
export const isCode = (token: Token): token is Tokens.Code => token.type === 'code';
const isHeading = (token: Token, depth: number): token is Tokens.Heading =>
  token.type === 'heading' && token.depth === depth;

/** The name of the lesson that a link such as `roots.md` leads to. */
export const lessonLinked = (href: string) => /^(?:\.\/)?([\w-]+)\.md$/.exec(href)?.[1];

/** The lessons that an index links to, in order. It throws a reason if there is none. */
export function lessonsListed(index: string): { name: string; part: string }[] {
  const parts = new Map<string, string>();
  let part = '';
  marked.walkTokens(marked.lexer(index), (token) => {
    if (isHeading(token, 2)) part = token.text;
    if (token.type !== 'link' || !/^[^:]*\.md$/.test(token.href)) return;
    const name = lessonLinked(token.href);
    if (!name)
      throw new Error(
        `${INDEX} links to ${token.href}. A lesson lies beside it, and its name has only a to z, digits, - and _.`,
      );
    if (!parts.has(name)) parts.set(name, part);
  });
  if (!parts.size) throw new Error(`${INDEX} links to no lesson.`);
  return [...parts].map(([name, part]) => ({ name, part }));
}

/** `texts` holds the tour's files by name. This throws a reason, which names the file at fault. */
export function readTour(address: string, folder: string, texts: Texts): Tour {
  const index = texts[INDEX] ?? '';
  const title = marked.lexer(index).find((token) => isHeading(token, 1))?.text ?? address;
  const tour: Tour = { address, title, folder, lessons: [] };
  for (const { name, part } of lessonsListed(index)) {
    try {
      const content = readLesson(texts[`${name}.md`] ?? '');
      tour.lessons.push({
        ...content,
        tour,
        part,
        address: `${address}/${name}`,
        group: title,
        resumes: true,
      });
    } catch (error) {
      throw new Error(`${folder}${name}.md cannot be read. ${(error as Error).message}`);
    }
  }
  return tour;
}

function readLesson(text: string) {
  const sections: Section[] = [{ heading: '', tokens: [] }];
  const files: Texts = {};
  const goal: Texts = {};
  let title = '';
  for (const token of marked.lexer(text)) {
    const [, path, rest = ''] = (isCode(token) && /\btitle="([^"]*)"(.*)/.exec(token.lang ?? '')) || [];
    if (!title && isHeading(token, 1)) title = token.text;
    else if (isHeading(token, 2)) sections.push({ heading: token.text, tokens: [] });
    else if (path === undefined || !isCode(token)) sections.at(-1)?.tokens.push(token);
    else if (Object.hasOwn(files, path)) throw new Error(`It has two blocks with the title ${path}.`);
    else {
      files[path] = `${token.text}\n`;
      if (/\bgoal\b/.test(rest)) goal[path] = `${token.text}\n`;
    }
  }
  if (!title) throw new Error('It has no title, which is a line that starts with #.');
  if (!Object.keys(files).length)
    throw new Error('It has no block of code with title="main.fickle" or the like.');
  // A check ignores the student's manifest, so it needs the lesson's.
  if (Object.keys(goal).length && files['fickle.toml']) goal['fickle.toml'] = files['fickle.toml'];
  const diffs = sections
    .filter(isSolution)
    .flatMap(({ tokens }) => tokens.filter(isCode))
    .filter(({ lang }) => lang === 'diff');
  const solved = diffs.length ? diffs.reduce(withChange, files) : undefined;
  return { ...asProject({ files }), title, sections, goal, solved };
}

/** The lines of a diff that are not marked `+` must stand together at just one place in the files. */
function withChange(files: Texts, diff: Tokens.Code): Texts {
  const lines = diff.text.split('\n');
  const without = (sign: string) =>
    `\n${lines.flatMap((line) => (line.startsWith(sign) ? [] : `${line.slice(1)}\n`)).join('')}`;
  const [before, after] = [without('+'), without('-')];
  const places = Object.entries(files).flatMap(([path, text]) => {
    const pieces = `\n${text}`.split(before);
    return pieces.slice(1).map(() => ({ [path]: pieces.join(after).slice(1) }));
  });
  if (places.length !== 1)
    throw new Error(
      `The diff that starts with “${lines[0]}” fits ${places.length} places, and must fit one.`,
    );
  return { ...files, ...places[0] };
}
