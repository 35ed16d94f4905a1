import assert from 'node:assert/strict';
import { test } from 'node:test';
import { strToU8 } from 'fflate';
import { packed, unpacked } from '../archive';

const file = (name: string, text = '') => ({ name, bytes: strToU8(text) });

test('what is downloaded can be imported', () => {
  for (const files of [{ 'one.mcl': '1' }, { 'lib/größe.fickle': '⇓', 'fickle.toml': '', 'main.fickle': '' }])
    assert.deepEqual(unpacked([packed('a/b', files)]).project.files, files);
});

test('an archive of a folder loses that folder, and what is left out is named', () => {
  const members = { 'hw/main.mcl': '1', 'hw/notes.txt': '', 'hw/.DS_Store': '', '../up.mcl': '' };
  assert.deepEqual(unpacked([packed('hw', members)]), {
    project: { files: { 'main.mcl': '1' }, open: 'main.mcl', title: 'hw' },
    leftOut: ['hw/notes.txt', '../up.mcl'],
  });
});

test('a bad import is refused with its reason', () => {
  assert.throws(() => unpacked([file('a.zip', 'text')]), /not a ZIP archive/);
  assert.throws(() => unpacked([file('A.java')]), /no \.fickle/);
  assert.throws(() => unpacked([file('a.mcl'), file('a.mcl')]), /Another file/);
  assert.throws(() => unpacked([{ name: 'a.mcl', bytes: Uint8Array.of(0xff) }]), /UTF-8/);
  assert.throws(() => unpacked([packed('big', { 'in/a.mcl': ' '.repeat(5e6) })]), /more than 4 MiB/);
});
