/** A project as files on the user's disk: what Download gives, and what Import takes. */
import { strToU8, unzipSync, zipSync } from 'fflate';
import { asProject, entryOf, faultOfName, type Project } from './project';

export interface DiskFile {
  name: string;
  bytes: Uint8Array;
}

/** A browser keeps about five million characters for a site. */
const MAX_BYTES = 4 << 20;
const TOO_LARGE = 'The files hold more than 4 MiB of text.';

/** A lone file as it is, or else a ZIP archive that is named after the title. */
export function packed(title: string, files: Project['files']): DiskFile {
  const entries = Object.entries(files).map(([name, text]) => ({ name, bytes: strToU8(text) }));
  const [first] = entries;
  if (first && entries.length === 1 && !first.name.includes('/')) return first;
  const bytes = zipSync(Object.fromEntries(entries.map(({ name, bytes }) => [name, bytes])));
  return { name: `${title.replace(/[^\p{L}\p{N}_-]+/gu, '-')}.zip`, bytes };
}

/** Makes a project of source files and ZIP archives, and names the files that it leaves out. Throws a reason if it cannot. */
export function unpacked(given: DiskFile[]): { project: Project; leftOut: string[] } {
  const files: Project['files'] = {};
  const leftOut: string[] = [];
  let room = MAX_BYTES;

  function accepts(name: string, size: number): boolean {
    if (faultOfName(name, [])) {
      // Folders, and the hidden files that an archiver adds, are not worth a mention.
      if (!/\/$|(^|\/)(\.[^.]|__MACOSX)/.test(name)) leftOut.push(name);
      return false;
    }
    room -= size;
    if (room < 0) throw new Error(TOO_LARGE);
    return true;
  }

  function membersOf({ name, bytes }: DiskFile): DiskFile[] {
    if (!/\.zip$/i.test(name)) return accepts(name, bytes.length) ? [{ name, bytes }] : [];
    try {
      const members = unzipSync(bytes, { filter: (file) => accepts(file.name, file.originalSize) });
      return withoutCommonFolder(Object.entries(members).map(([name, bytes]) => ({ name, bytes })));
    } catch {
      throw new Error(room < 0 ? TOO_LARGE : `${name} is damaged, or is not a ZIP archive.`);
    }
  }

  for (const file of given.flatMap(membersOf)) {
    const fault = faultOfName(file.name, Object.keys(files));
    if (fault) throw new Error(`${file.name}: ${fault}`);
    files[file.name] = textOf(file);
  }
  if (!Object.keys(files).length) throw new Error('There is no .fickle, .statej, .mcl or .sharing file.');
  const title = given[0]?.name.replace(/\.\w+$/, '');
  return { project: asProject({ files, open: entryOf(asProject({ files })), title }), leftOut };
}

function withoutCommonFolder(files: DiskFile[]): DiskFile[] {
  const folder = /^[^/]+\//.exec(files[0]?.name ?? '')?.[0];
  if (!folder || !files.every(({ name }) => name.startsWith(folder))) return files;
  return files.map(({ name, bytes }) => ({ name: name.slice(folder.length), bytes }));
}

function textOf({ name, bytes }: DiskFile): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${name} is not text in UTF-8.`);
  }
}
