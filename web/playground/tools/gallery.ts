/** The examples as projects: a folder with a `fickle.toml` is one, and so is each file outside such folders. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Entry } from '../address';
import { asProject, dialectOf, entryOf, type Project } from '../project';

export interface Example extends Entry {
  /** Its file, or its folder with a final slash, within the folder of examples. */
  path: string;
}

const GROUPS: Record<string, string> = {
  fickle: 'Fickle: objects that change class',
  statej: 'StateJ: objects with states',
  mcl: 'MCL: class loaders',
  sharing: 'Three ways of sharing',
};

/** Each client of a protocol is shown with the classes that it uses. */
const PROTOCOLS = [
  { classes: 'cash-machine', prefix: '', name: 'protocol' },
  { classes: 'iterator', prefix: 'iterator-', name: 'iterator' },
  { classes: 'file', prefix: 'file-', name: 'file' },
];

export function gallery(folder: string): Example[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => dialectOf(path) || path.endsWith('/fickle.toml'))
    .sort();
  const roots = paths.filter((path) => !dialectOf(path)).map((path) => path.slice(0, -'fickle.toml'.length));
  const examples = new Map<string, Project['files']>();
  for (const path of paths) {
    const root = roots.find((candidate) => path.startsWith(candidate));
    const name = path.slice(root?.length ?? path.lastIndexOf('/') + 1);
    const file = { [name]: readFileSync(join(folder, path), 'utf8') };
    const others = examples.get(root ?? path);
    examples.set(root ?? path, name.startsWith('main.') ? { ...file, ...others } : { ...others, ...file });
  }
  const titles: Record<string, string> = {};
  for (const { classes, prefix, name } of PROTOCOLS) {
    const shared = examples.get(`protocol/${classes}.fickle`);
    examples.delete(`protocol/${classes}.fickle`);
    for (const kind of ['right', 'wrong']) {
      const client = `protocol/${prefix}${kind}-client.fickle`;
      examples.set(client, { ...examples.get(client), ...shared });
      titles[client] = `${name}: a ${kind} client${kind === 'wrong' ? ', refused on purpose' : ''}`;
    }
  }
  const order = Object.values(GROUPS);
  return [...examples]
    .map(([path, files]) => {
      const open = entryOf(asProject({ files }));
      const group = GROUPS['fickle.toml' in files ? 'mcl' : (dialectOf(open) ?? '')] ?? '';
      const name = /([^/.]+)(\/|\.\w+)$/.exec(path)?.[1] ?? path;
      return { files, open, group, path, address: `example/${name}`, title: titles[path] ?? name };
    })
    .sort((a, b) => order.indexOf(a.group) - order.indexOf(b.group));
}
