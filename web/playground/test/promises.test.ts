/** What a released playground left with its users still opens. The data is never written again. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { decodeLink } from '../link';
import { lastProject } from '../saved';
import { ROOT } from '../tools/server';

const released = JSON.parse(readFileSync(`${ROOT}tests/promises/stored/playground.json`, 'utf8'));

/** A browser's storage that holds these entries, which are also its own keys. */
const storageWith = (entries: Record<string, string>) =>
  Object.assign(Object.create({ getItem: (key: string) => entries[key] ?? null }), entries);

test('a released link opens whole', () => {
  assert.deepEqual(decodeLink(released.link), released.project);
});

test('a project that a release saved in the browser opens whole', () => {
  Object.assign(globalThis, {
    localStorage: storageWith(released.localStorage),
    sessionStorage: storageWith(released.sessionStorage),
  });
  const { files, open, title } = lastProject() ?? {};
  assert.deepEqual({ files, open, title }, { ...released.project, title: 'link' });
});
