import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { test } from 'node:test';

import { withPicturesAt } from '../../scripts/page';
import { EXTENSION } from '../files';

const read = (name: string) => fs.readFileSync(path.join(EXTENSION, name), 'utf8');
const picturesOf = (page: string) => [...page.matchAll(/!\[.*\]\((.*)\)/g)].map(([, target]) => target ?? '');
const readme = read('README.md');

test("the extension's page takes its pictures from the address given, and has none without one", () => {
  const expected = picturesOf(readme).map((file) => `https://example.org/x/${path.basename(file)}`);
  assert.ok(expected.length);
  assert.deepEqual(picturesOf(withPicturesAt(readme, 'https://example.org/x/')), expected);
  assert.deepEqual(picturesOf(withPicturesAt(readme, '')), []);
});

test('each step of the walkthrough has a picture of its own, and all pictures exist', () => {
  const { steps } = JSON.parse(read('package.json')).contributes.walkthroughs[0];
  const images: string[] = steps.map((step: { media: { image: string } }) => step.media.image);
  assert.equal(new Set(images).size, steps.length);
  for (const image of [...images, ...picturesOf(readme)])
    assert.ok(fs.existsSync(path.join(EXTENSION, '../docs/images', path.basename(image))), image);
});
