/** Builds build/site/ from the playground, the tour, the examples and build/portable/. */
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { gallery } from './gallery';
import { ROOT, SITE } from './server';

const source = join(ROOT, 'web/playground');
const tour = join(ROOT, 'web/tour');
const engine = join(ROOT, 'build/portable');
const options = { absWorkingDir: source, outdir: SITE, bundle: true, minify: true, target: 'es2022' };

const filesUnder = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => statSync(join(folder, file)).isFile())
    .sort();

rmSync(SITE, { recursive: true, force: true });
for (const file of JSON.parse(readFileSync(join(engine, 'browser-files.json'), 'utf8')))
  cpSync(join(engine, file), join(SITE, 'engine', file));
for (const file of ['index.html', 'icon.svg']) cpSync(join(source, file), join(SITE, file));

const lessons = Object.fromEntries(
  filesUnder(tour).map((name) => [name, readFileSync(join(tour, name), 'utf8')]),
);
const { metafile } = buildSync({
  ...options,
  entryPoints: ['main.ts', 'main.css', { in: 'engine/worker.ts', out: 'worker' }],
  format: 'esm',
  metafile: true,
  define: { GALLERY: JSON.stringify(gallery(join(ROOT, 'examples'))), TOUR: JSON.stringify(lessons) },
});

// Another site's page loads this one as a classic script.
buildSync({ ...options, entryPoints: ['embed.ts'] });

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const licences = [...packages].sort().flatMap((folder) =>
  readdirSync(join(source, folder))
    .filter((name) => /^licen[cs]e/i.test(name))
    .map(
      (name) =>
        `== ${folder.split('node_modules/').at(-1)}\n\n${readFileSync(join(source, folder, name), 'utf8')}`,
    ),
);
for (const file of filesUnder(engine).filter((name) => /^licen[cs]e/i.test(name)))
  licences.push(`== the engine: ${file}\n\n${readFileSync(join(engine, file), 'utf8')}`);

// The licences are no part of the offline copy, which a first visit downloads whole.
const files = filesUnder(SITE);
writeFileSync(join(SITE, 'licences.txt'), licences.join('\n'));
// The page holds its own tour. This copy is for a teacher to start from.
cpSync(tour, join(SITE, 'tours/fickle'), { recursive: true });
const hash = createHash('sha256');
for (const file of files) hash.update(file).update(readFileSync(join(SITE, file)));
buildSync({
  ...options,
  entryPoints: ['engine/offline.ts'],
  define: { BUILD: JSON.stringify({ hash: hash.digest('hex'), files }) },
});
