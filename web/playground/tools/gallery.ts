/** The examples as projects: a folder with a `fickle.toml` is one, and so is each file outside such folders. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { asProject, dialectOf, entryOf, type Project } from '../project';

export interface Example extends Project {
  group: string;
  title: string;
}

const GROUPS: Record<string, string> = {
  fickle: 'Fickle: objects that change class',
  statej: 'StateJ: objects with states',
  mcl: 'MCL: class loaders',
  sharing: 'Three ways of sharing',
};

/** Each client of the protocol is shown with the classes that it uses. */
const PROTOCOL = 'protocol/cash-machine.fickle';
const CLIENTS: Record<string, string> = {
  'protocol/right-client.fickle': 'protocol: a right client',
  'protocol/wrong-client.fickle': 'protocol: a wrong client, refused on purpose',
};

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
  const protocol = examples.get(PROTOCOL);
  examples.delete(PROTOCOL);
  for (const client of Object.keys(CLIENTS)) examples.set(client, { ...examples.get(client), ...protocol });
  const order = Object.values(GROUPS);
  return [...examples]
    .map(([path, files]) => {
      const open = entryOf(asProject({ files }));
      const group = GROUPS['fickle.toml' in files ? 'mcl' : (dialectOf(open) ?? '')] ?? '';
      return { files, open, group, title: CLIENTS[path] ?? /([^/.]+)(\/|\.\w+)$/.exec(path)?.[1] ?? path };
    })
    .sort((a, b) => order.indexOf(a.group) - order.indexOf(b.group));
}
