import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withControlNames } from '../options';
import { startingSettings, trialsIn } from '../trials';

const startOf = (text: string) => startingSettings(trialsIn(text));

test('options start from the first mark that expects ok, or else from the first', () => {
  assert.deepEqual(startOf('//~ explore stuck --no-sync\n//~ explore ok'), {});
  assert.deepEqual(startOf('//~ explore stuck --no-sync\n//~ explore hang'), { '--no-sync': true });
  assert.deepEqual(startOf('//~ run ok --seed 3 //~ explore ok --starvation // why --all'), {
    '--seed': '3',
    '--starvation': true,
  });
  assert.deepEqual(startOf('//~ run ok --may-wait=A.a --may-wait B.b'), { '--may-wait': 'A.a, B.b' });
});

test('what is no mark, or cannot be read, sets nothing', () => {
  const mark = '//~ run ok --no-sync';
  for (const text of [
    `// ${mark}`,
    `/*\n${mark}\n*/`,
    `print("${mark}");`,
    `${mark} --fast`,
    `${mark} --seed`,
  ])
    assert.deepEqual(trialsIn(text), [], text);
});

test('advice names the control in place of its flag', () => {
  assert.equal(withControlNames('`--starvation` does that; `--x`'), '“Starvation” does that; `--x`');
});
