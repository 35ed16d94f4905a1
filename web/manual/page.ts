/** From a page that reads well on GitHub to one for Sphinx, with links into the playground. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { encodeLink } from '../playground/link';
import { asProject, dialectOf, type Project } from '../playground/project';
import { gallery } from '../playground/tools/gallery';
import { ROOT } from '../playground/tools/server';

export const CODES = join(ROOT, 'server/fickle/explanations');

const EXAMPLES = join(ROOT, 'examples');
const TOUR = join(ROOT, 'web/tour');
const ADDRESSES = new Map(gallery(EXAMPLES).map(({ path, address }) => [resolve(EXAMPLES, path), address]));

const FENCE = /^```(\w*)([^\n]*)\n([\s\S]*?)^```$/gm;
const LINK = /(?<!!)\[([^\]]+)\]\((?!\w+:|#)([^)#]+)(#[^)]*)?\)/g;
const isProjectFile = (name: string) => dialectOf(name) || basename(name) === 'fickle.toml';

/** Where a file of the repository stands among the manual's pages, if it is one. */
export function pageOf(file: string): string | undefined {
  if (file === CODES) return 'codes/index.md';
  if (file === join(ROOT, 'README.md')) return 'index.md';
  if (file === join(ROOT, 'CONTRIBUTING.md')) return 'contributing.md';
  if (!file.endsWith('.md')) return undefined;
  if (dirname(file) === CODES) return `codes/${basename(file)}`;
  return dirname(file) === join(ROOT, 'docs') ? basename(file) : undefined;
}

function exampleAt(path: string): Project | undefined {
  const isFolder = statSync(path).isDirectory();
  const folder = isFolder ? path : dirname(path);
  const names = isFolder ? readdirSync(path, { recursive: true, encoding: 'utf8' }) : [basename(path)];
  // A folder of several projects cannot be opened as one.
  if (names.some((name) => name.endsWith('/fickle.toml'))) return undefined;
  const files = names.filter(isProjectFile).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  return files.length ? asProject({ files: Object.fromEntries(files) }) : undefined;
}

function fenceOf(language: string, attributes: string) {
  const title = /title="([^"]*)"/.exec(attributes)?.[1];
  const name = title ?? `example.${language}`;
  // A link holds only text, so it cannot show a fault in a file's encoding or permissions.
  return { title, name, opens: isProjectFile(name) && !/\b(encoding|mode)=/.test(attributes) };
}

export function manualPage(file: string, text = readFileSync(file, 'utf8')): string {
  const here = dirname(pageOf(file) ?? '');
  const anchor = (fragment: string, label: string) =>
    `<a href="${relative(here, '..')}/index.html${fragment}">${label}</a>`;

  function link(_: string, label: string, target: string, fragment = ''): string {
    const path = resolve(dirname(file), target);
    const page = pageOf(path);
    if (page) return `[${label}](${relative(here, page)}${fragment})`;
    if (path === join(TOUR, 'index.md')) return anchor('#tour', label);
    if (dirname(path) === TOUR) return anchor(`#tour/${basename(path, '.md')}`, label);
    if (ADDRESSES.has(path)) return anchor(`#${ADDRESSES.get(path)}`, label);
    const example = path.startsWith(EXAMPLES) && exampleAt(path);
    if (example) return anchor(encodeLink(example), label);
    // The site does not hold the repository, so the reader is told where to look in a clone.
    const name = relative(ROOT, path);
    return label.includes(name) ? label : `${label} (\`${name}\`)`;
  }

  // The named files of a section are one project. A code's corrected example keeps its failing one's files.
  const isCode = dirname(file) === CODES;
  let files: Project['files'] = {};

  function section(source: string): string {
    if (!isCode) files = {};
    for (const [, language = '', attributes = '', code = ''] of source.matchAll(FENCE)) {
      const { title, name, opens } = fenceOf(language, attributes);
      if (opens && (title || isCode)) files[name] = code;
    }
    const piece = new RegExp(`${FENCE.source}|${LINK.source}`, 'gm');
    return source.replace(piece, (whole, language, attributes, code, label, target, fragment) => {
      if (label) return link(whole, label, target, fragment);
      const { title, name, opens } = fenceOf(language, attributes);
      const head = title ? `{code-block} ${language}\n:caption: ${title}\n` : language;
      const block = `\`\`\`${head}\n${code}\`\`\``;
      if (!opens || !(isCode || dialectOf(name))) return block;
      const project = asProject({ files: title || isCode ? files : { [name]: code }, open: name });
      return `${block}\n\n<p class="open-in-playground">${anchor(encodeLink(project), 'Open in playground')}</p>\n`;
    });
  }

  return text
    .split(/^(?=## )/m)
    .map(section)
    .join('');
}
