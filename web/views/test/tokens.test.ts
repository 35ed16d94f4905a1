import assert from 'node:assert/strict';
import { test } from 'node:test';
import { firstToken } from '../tokens';

function coloured(text: string): string[] {
  if (!text) return [];
  const [kind, token] = firstToken(text, 'fickle');
  return [...(kind === 'plain' ? [] : [`${kind} ${token}`]), ...coloured(text.slice(token.length))];
}

for (const arrow of ['⇓', '↓', '!!']) {
  test(`the states in a header are coloured when written with ${arrow}`, () => {
    assert.deepEqual(coloured(`bool more(Cursor${arrow}Unsure c) c${arrow}Ready else Spent {`), [
      'keyword bool',
      'method more',
      'class Cursor',
      `modifier ${arrow}`,
      'class Unsure',
      `modifier ${arrow}`,
      'class Ready',
      'keyword else',
      'class Spent',
    ]);
  });
}
