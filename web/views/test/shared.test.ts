import assert from 'node:assert/strict';
import { test } from 'node:test';
import { flagsOf } from '../options';
import { placeOf, placesIn, unitsBefore } from '../places';

test('settings become the flags that the command has', () => {
  const settings = { '--no-sync': true, '--all': false, '--seed': '0', '--may-wait': 'A.a,B.b, C.c' };
  const shared = ['--no-sync', '--may-wait=A.a', '--may-wait=B.b', '--may-wait=C.c'];
  assert.deepEqual(flagsOf('explore', settings), shared);
  assert.deepEqual(flagsOf('run', settings), [...shared, '--seed=0']);
});

test('places are found in stack traces, reports and steps', () => {
  const text =
    '  at A.f (my lib/a.fickle:1:28)\n  ┌─ b c.mcl:2:7\nthread 1 calls f() on A#1  d.statej:3\nno.fickle';
  assert.deepEqual(
    placesIn(text, 'file:///p').map(({ from, to, place }) => [
      text.slice(from, to),
      place.uri,
      place.range.start,
    ]),
    [
      ['my lib/a.fickle:1:28', 'file:///p/my%20lib/a.fickle', { line: 0, character: 27 }],
      ['b c.mcl:2:7', 'file:///p/b%20c.mcl', { line: 1, character: 6 }],
      ['d.statej:3', 'file:///p/d.statej', { line: 2, character: 0 }],
    ],
  );
});

test('Windows paths are resolved', () => {
  const uri = (path: string) => placeOf({ path, line: 1 }, 'file:///c%3A/p')?.uri;
  assert.equal(uri('lib\\a.mcl'), 'file:///c%3A/p/lib/a.mcl');
  assert.equal(uri('d:\\a.mcl'), 'file:///d%3A/a.mcl');
});

test('a column of code points becomes one of UTF-16 units', () => {
  assert.equal(unitsBefore('😀⇓ab', 3), 4);
});
