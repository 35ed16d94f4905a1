import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Slot } from '../saved';

const stored = new Map<string, string>();
Object.assign(globalThis, {
  localStorage: {
    getItem: (key: string) => stored.get(key) ?? null,
    setItem: (key: string, text: string) => stored.set(key, text),
    removeItem: (key: string) => stored.delete(key),
  },
  sessionStorage: { setItem() {} },
});

test('discarding a project spares what another tab has made of it since', () => {
  const ours = new Slot('game');
  ours.save({ files: { 'a.mcl': 'old' }, open: 'a.mcl' });
  const theirs = new Slot('game', ours.key);
  theirs.save({ files: { 'a.mcl': 'new' }, open: 'a.mcl' });
  ours.forget();
  assert.equal(stored.size, 1);
  theirs.forget();
  assert.equal(stored.size, 0);
});
