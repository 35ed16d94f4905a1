import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deflateRawSync } from 'node:zlib';
import { decodeLink, encodeLink } from '../link';
import { gallery } from '../tools/gallery';
import { ROOT } from '../tools/server';

/** People have links like this one, so it must never be changed. */
const VERSION_1 =
  '#v1=q1ZKy8xJLVayqlbKTczM00vLTM7OSVWyUiooyswr0YhRetQ-WeHR_BXn2x7NX6nwYf6MhhglTeuYPCUdpZzMJP1EhIbknMTiYgVHhWqFWqB0rY5SfkFqHlAcRVktAA';

const pack = (data: unknown) => `#v1=${deflateRawSync(JSON.stringify(data)).toString('base64url')}`;

test('a version 1 link opens', () => {
  const files = { 'main.fickle': 'print("⇓ ⟨φ⟩ 😀");\n', 'lib/a.fickle': 'class A { }\n' };
  assert.deepEqual(decodeLink(VERSION_1), { files, open: 'lib/a.fickle' });
});

test('every example survives a link', () => {
  const examples = gallery(`${ROOT}examples`);
  assert.equal(new Set(examples.map(({ group }) => group)).size, 4);
  for (const { files, open } of examples)
    assert.deepEqual(decodeLink(encodeLink({ files, open })), { files, open });
});

test('each client of the protocol comes with its classes', () => {
  const clients = gallery(`${ROOT}examples`).filter(({ files }) => 'cash-machine.fickle' in files);
  assert.deepEqual(
    clients.map(({ open, title }) => [open, title.includes('on purpose')]),
    [
      ['right-client.fickle', false],
      ['wrong-client.fickle', true],
    ],
  );
});

test('a link made by the documented recipe opens', () => {
  assert.deepEqual(decodeLink(pack({ files: { 'a.mcl': '1' } })), { files: { 'a.mcl': '1' }, open: 'a.mcl' });
});

test('a link opens with the punctuation of the sentence around it', () => {
  assert.deepEqual(decodeLink(`${VERSION_1}).`), decodeLink(VERSION_1));
});

test('a bad link is refused with its reason', () => {
  const huge = { files: { 'a.mcl': ' '.repeat(2 << 20) }, open: 'a.mcl' };
  assert.throws(() => encodeLink(huge), /more than 1 MiB/);
  assert.throws(() => decodeLink(pack(huge)), /more than 1 MiB/);
  assert.throws(() => decodeLink(VERSION_1.slice(0, -9)), /damaged/);
  assert.throws(() => decodeLink('#v1=%%'), /damaged/);
  assert.throws(() => decodeLink('#v2=AA'), /newer/);
  assert.throws(() => decodeLink(pack(null)), /no files/);
  assert.throws(() => decodeLink(pack({ files: { 'a.mcl': 1 } })), /must be text/);
  for (const name of ['../a.mcl', '/a.mcl', '-o.mcl', 'a.py', '<b>.mcl'])
    assert.throws(() => decodeLink(pack({ files: { [name]: '' } })), /file name/);
  assert.equal(decodeLink('#top'), undefined);
});
