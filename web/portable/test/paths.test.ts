import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type Mount, WindowsPaths } from '../node/paths';

function windows() {
  const mounts: Mount[] = [];
  const paths = new WindowsPaths('C:\\Users\\Ann Lee', (mount) => mounts.push(mount));
  const through = (way: 'incoming' | 'outgoing') => (message: unknown) =>
    JSON.parse(paths[way](JSON.stringify(message)));
  return { paths, mounts, incoming: through('incoming'), outgoing: through('outgoing') };
}

test('arguments', () => {
  const { paths, mounts } = windows();
  for (const [given, seen] of [
    ['C:\\a b\\é.fickle', '/c:/a b/é.fickle'],
    ['c:/a', '/c:/a'],
    ['\\a', '/c:/a'],
    ['\\\\?\\D:\\a', '/d:/a'],
    ['\\\\Server\\share\\a', '/unc:/server/share/a'],
    ['\\\\?\\UNC\\server\\share\\a', '/unc:/server/share/a'],
    ['..\\src\\a.fickle', '../src/a.fickle'],
    ['--output=D:\\out', '--output=/d:/out'],
    ['--no-sync', '--no-sync'],
    ['print("a\\n")', 'print("a\\n")'],
  ])
    assert.equal(paths.argument(given), seen);
  assert.deepEqual(mounts, [
    { guest: '/c:', host: 'C:\\' },
    { guest: '/d:', host: 'D:\\' },
    { guest: '/unc:/server/share', host: '\\\\Server\\share\\' },
  ]);
});

test('paths in output', () => {
  const { paths } = windows();
  for (const [written, shown] of [
    ['  ┌─ /c:/a b/x.fickle:1:2\n', '  ┌─ C:\\a b\\x.fickle:1:2\n'],
    ['no `/unc:/server/share/x`, and/or', 'no `\\\\server\\share\\x`, and/or'],
    ['  "path": "/c:/a/\\u00e9.fickle",', '  "path": "C:\\\\a\\\\\\u00e9.fickle",'],
    ['  "uri": "file:///c%3A/a%20b/"', '  "uri": "file:///C:/a%20b/"'],
    ['/c:/a/b and /d:/e/f', 'C:\\a\\b and D:\\e\\f'],
    ['x := a /b; // https://c:/d', 'x := a /b; // https://c:/d'],
  ])
    assert.equal(paths.output(written), shown);
});

test('a URI goes back as the client spelt it', () => {
  for (const [uri, guest] of [
    ['file:///c%3A/a%20b/x.fickle', 'file:///c%3A/a%20b/x.fickle'],
    ['file:///C:/x.fickle', 'file:///c%3A/x.fickle'],
    ['file://Server/share/x.fickle', 'file:///unc%3A/server/share/x.fickle'],
    ['untitled:Untitled-1', 'untitled:Untitled-1'],
  ]) {
    const { incoming, outgoing } = windows();
    assert.deepEqual(incoming({ uri }), { uri: guest });
    assert.deepEqual(outgoing({ changes: { [guest]: [] } }), { changes: { [uri]: [] } });
  }
  assert.deepEqual(windows().outgoing(['file:///unc%3A/server/share/y']), ['file://server/share/y']);
});

test("a user's text is left alone", () => {
  const { incoming, outgoing, paths } = windows();
  assert.deepEqual(incoming({ text: 'C:\\a' }), { text: 'C:\\a' });
  assert.deepEqual(outgoing({ newText: '/c:/a' }), { newText: '/c:/a' });
  assert.equal(paths.incoming('{ not JSON'), '{ not JSON');
});

test("the debugger's paths", () => {
  const { incoming, outgoing } = windows();
  assert.deepEqual(incoming({ program: 'src\\a.fickle', cwd: 'd:\\p' }), {
    program: 'src/a.fickle',
    cwd: '/d:/p',
  });
  assert.deepEqual(outgoing({ source: { path: '/d:/p/a.fickle' }, message: 'no file `/d:/p/b`' }), {
    source: { path: 'D:\\p\\a.fickle' },
    message: 'no file `D:\\p\\b`',
  });
});
