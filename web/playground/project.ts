import { asSettings, type Settings } from '../views/options';

/** A project is what a link holds and what the browser keeps: some files, one of which is in front. */
export interface Project {
  files: Record<string, string>;
  open: string;
  title?: string;
  /** The options that differ from what the program's marks give. */
  options?: Settings;
}

/** What a link may ask to be shown first: a panel, and a line of the file in front, counted from one. */
export interface View {
  panel?: string;
  line?: number;
}

const MAX_TITLE = 100;
export const MAX_FILES = 100;
export const FOLDER = '/project';

export const dialectOf = (path: string) => /\.(fickle|statej|mcl|sharing)$/.exec(path)?.[1];
export const uriOf = (path: string) =>
  `file://${FOLDER}/${path.split('/').map(encodeURIComponent).join('/')}`;

/** The project's name for a file that the engine names by a URI, a full path or a relative one. */
export function pathOf(name: string): string {
  const path = name.startsWith('file://') ? decodeURIComponent(name.slice('file://'.length)) : name;
  return path.startsWith(`${FOLDER}/`) ? path.slice(FOLDER.length + 1) : path;
}

/** Why a file cannot have this name beside the others, if it cannot. */
export function faultOfName(path: string, others: string[]): string | undefined {
  const isPlain = (part: string) => /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_. -]*$/u.test(part);
  if (path.length > 200 || !path.split('/').every(isPlain))
    return 'A file name has letters, digits, spaces, dots and dashes, with / after a folder.';
  if (!dialectOf(path) && path.split('/').at(-1) !== 'fickle.toml')
    return 'A file name ends in .fickle, .statej, .mcl or .sharing, or is fickle.toml.';
  if (others.some((other) => `${other}/`.startsWith(`${path}/`) || path.startsWith(`${other}/`)))
    return 'Another file or folder has that name.';
  if (others.length >= MAX_FILES) return `A project has at most ${MAX_FILES} files.`;
  return undefined;
}

/** Checks data from outside. Fields that it does not know are left out. */
export function asProject(data: unknown): Project {
  const { files, open, title, options } = (data ?? {}) as Partial<Project>;
  const paths: string[] = [];
  for (const [path, text] of Object.entries(files ?? {})) {
    const fault = typeof text === 'string' ? faultOfName(path, paths) : 'A file must be text.';
    if (fault) throw new Error(fault);
    paths.push(path);
  }
  if (!files || !paths[0]) throw new Error('It has no files.');
  const project: Project = { files, open: paths.find((path) => path === open) ?? paths[0] };
  if (typeof title === 'string' && title.trim()) project.title = title.trim().slice(0, MAX_TITLE);
  const settings = asSettings(options);
  if (Object.keys(settings).length) project.options = settings;
  return project;
}

/** Takes a view from data that came from outside. What makes no sense is left out. */
export function asView(data: unknown): View {
  const { panel, line = 0 } = (data ?? {}) as View;
  return { ...(typeof panel === 'string' && { panel }), ...(Number.isInteger(line) && line > 0 && { line }) };
}

/** A project that has no title is named after its file in front, or after its first class if that file is `main`. */
export function titleOf({ title, files, open }: Project): string {
  const stem = open.replace(/.*\/|\.\w+$/g, '');
  return (
    title ??
    (stem === 'main' ? /\bclass (\p{Lu}[\p{L}\p{N}_]*)/u.exec(files[open] ?? '')?.[1] : undefined) ??
    stem
  );
}

/** The file to run: the project's `main`, unless the file in front is a program of another dialect. */
export function entryOf({ files, open }: Project): string {
  const fits = (path: string) => 'fickle.toml' in files || dialectOf(path) === dialectOf(open);
  return Object.keys(files).find((path) => /^main\.\w+$/.test(path) && fits(path)) ?? open;
}
