/** Puts into bundled/ what suits every platform: the portable build, examples, pictures, and the source for pip. */
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';

import { gallery } from '../../web/playground/tools/gallery';

const bundle = path.resolve(__dirname, '../bundled');
const repository = path.resolve(__dirname, '../..');

fs.rmSync(bundle, { recursive: true, force: true });
fs.cpSync(path.join(repository, 'build/portable'), path.join(bundle, 'portable'), {
  recursive: true,
  // Only browsers load the compressed copies.
  filter: (file) => !file.endsWith('.gzip'),
});
fs.writeFileSync(
  path.join(bundle, 'examples.json'),
  JSON.stringify(gallery(path.join(repository, 'examples'))),
);
fs.cpSync(path.join(repository, 'docs/images'), path.join(bundle, 'images'), {
  recursive: true,
  filter: (file) => !file.endsWith('playground.png'),
});
const build = ['-m', 'build', '--quiet', '--sdist', '--outdir', bundle, repository];
execFileSync(process.env.PYTHON ?? 'python3', build, { stdio: 'inherit' });
