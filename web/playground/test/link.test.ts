import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deflateRawSync } from 'node:zlib';
import { decodeAddress, encodeAddress } from '../address';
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

test('each client of a protocol comes with its classes', () => {
  const examples = gallery(`${ROOT}examples`);
  const prefixes = { 'cash-machine.fickle': '', 'iterator.fickle': 'iterator-', 'file.fickle': 'file-' };
  for (const [classes, prefix] of Object.entries(prefixes))
    assert.deepEqual(
      examples
        .filter(({ files }) => classes in files)
        .map(({ open, title }) => [open, title.includes('on purpose')]),
      [
        [`${prefix}right-client.fickle`, false],
        [`${prefix}wrong-client.fickle`, true],
      ],
    );
});

test('every example has a short address of its own', () => {
  const addresses = gallery(`${ROOT}examples`).map(({ address }) => address);
  assert.equal(new Set(addresses).size, addresses.length);
  for (const address of addresses) assert.equal(decodeAddress(`#${address}).`)?.address, address);
});

test('a link and an address hold options, a panel and a line, and drop what makes no sense', () => {
  const more = {
    open: 'a.mcl',
    panel: 'output',
    line: 2,
    options: { '--no-sync': false, '--may-wait': 'A.a, B.b' },
  };
  const linked = { files: { 'a.mcl': '' }, title: 'Week 1', ...more };
  assert.deepEqual(decodeLink(encodeLink(linked)), linked);
  assert.deepEqual(decodeAddress(encodeAddress({ address: 'example/a', ...more })), {
    address: 'example/a',
    ...more,
  });
  const options = { '--seed': 3, '--all': 'yes', '--save-schedule': 'a.mcl' };
  assert.deepEqual(decodeLink(pack({ files: linked.files, title: 1, panel: {}, line: -1, options })), {
    files: linked.files,
    open: 'a.mcl',
    options: { '--seed': '3' },
  });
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
