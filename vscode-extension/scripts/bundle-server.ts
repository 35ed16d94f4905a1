/** Puts into bundled/ what suits every platform: the portable build, examples, pages with their pictures, and the source for pip. */
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';

import { gallery } from '../../web/playground/tools/gallery';
import { withPicturesAt } from './page';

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
const readme = fs.readFileSync(path.resolve(__dirname, '../README.md'), 'utf8');
fs.writeFileSync(path.join(bundle, 'tour.md'), withPicturesAt(readme, 'images'));
fs.writeFileSync(path.join(bundle, 'page.md'), withPicturesAt(readme, process.env.IMAGES_URL));
const build = ['-m', 'build', '--quiet', '--sdist', '--outdir', bundle, repository];
execFileSync(process.env.PYTHON ?? 'python3', build, { stdio: 'inherit' });
