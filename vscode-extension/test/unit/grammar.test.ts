import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { test } from 'node:test';
import * as oniguruma from 'vscode-oniguruma';
import { Registry } from 'vscode-textmate';

import manifest from '../../package.json';
import { LANGUAGES } from '../../src/languages';
import { EXTENSION } from '../files';

const registry = new Registry({
  onigLib: oniguruma
    .loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')))
    .then(() => oniguruma),
  loadGrammar: async (scope) => {
    const grammar = manifest.contributes.grammars.find(({ scopeName }) => scopeName === scope)!;
    return JSON.parse(fs.readFileSync(path.join(EXTENSION, grammar.path), 'utf8'));
  },
});

// `$` stands before the token in question.
for (const [language, marked, scope] of [
  ['fickle', '$root class A {}', 'storage.modifier'],
  ['fickle', 'int $root; int state;', 'variable.other'],
  ['fickle', 'void $state() {}', 'entity.name.function'],
  ['fickle', 'this$⇓Hot', 'keyword.control.reclassify'],
  ['fickle', 'this $!! Hot', 'keyword.control.reclassify'],
  ['fickle', 'this↓$Éveillé', 'entity.name.type.class.state'],
  ['fickle', '$!!done', 'keyword.operator'],
  ['fickle', 'void f() $<{A}, {}> {}', 'punctuation.definition.effect'],
  ['fickle', 'void open() $!!Running {', 'keyword.control.reclassify'],
  ['fickle', 'int read(File⇓$Open f)', 'entity.name.type.class.state'],
  ['fickle', 'int read(File$!!Open f)', 'keyword.control.reclassify'],
  ['fickle', 'File!!Open $open() {', 'entity.name.function'],
  ['fickle', 'abstract void shut(File f) f$!!Shut;', 'keyword.control.reclassify'],
  ['fickle', 'void shut(File f) !!Idle, $f!!Shut {', 'variable.other'],
  ['fickle', 'bool more() $!!Ready else Spent {', 'keyword.control.reclassify'],
  ['fickle', 'bool more() ⇓Ready $else Spent {', 'keyword.control'],
  ['fickle', 'bool more() ⇓Ready else $Spent {', 'entity.name.type.class.state'],
  ['fickle', 'if (a) this⇓Ready else $Log.note()', 'entity.name.type.class'],
  ['fickle', 'return $!!Flags.done()', 'keyword.operator'],
  ['fickle', 'if (a) $!!done else b', 'keyword.operator'],
  ['fickle', 'if (a) $!!done;', 'keyword.operator'],
  ['fickle', 'tap $instanceof Running', 'keyword.control.instanceof'],
  ['fickle', 'int $instanceof := 1', 'variable.other'],
  ['fickle', '$var tap := other', 'storage.type'],
  ['fickle', '$var := 1', 'variable.other'],
  ['fickle', 'a $< b', 'keyword.operator'],
  ['fickle', 'k.$boil()', 'entity.name.function'],
  ['fickle', '$join();', 'support.function'],
  ['fickle', 'club.$join();', 'entity.name.function'],
  ['fickle', 'k.$litres', 'variable.other.property'],
  ['fickle', '"a $// b"', 'string.quoted.double'],
  ['fickle', '"$\\q"', 'invalid.illegal.escape'],
  ['fickle', '/**/ $if', 'keyword.control'],
  ['fickle', '$iffy', 'variable.other'],
  ['fickle', 'f(); //~ $explore ok', 'keyword.control.mark'],
  ['fickle', '//~ run $ok --seed 3', 'constant.language.mark'],
  ['fickle', '//~ run ok $--seed 3', 'variable.parameter.option'],
  ['fickle', '//~ run ok // $why', 'comment.line.double-slash'],
  ['fickle', '//~ prints a // $b', 'string.unquoted.output'],
  ['fickle', '//~ prints a //~ $run ok', 'keyword.control.mark'],
  ['fickle', '// f(); //~ $run ok', 'comment.line.double-slash'],
  ['statej', '//~ $may-wait', 'keyword.control.mark'],
  ['mcl', '//~ $type-mismatch', 'constant.language.mark'],
  ['sharing', '//~ $prints 1', 'keyword.control.mark'],
  ['statej', 'state $OPEN(int n) {', 'entity.name.type.class.state'],
  ['mcl', 'static class $loadClass(cname c)', 'entity.name.function'],
  ['mcl', 'static class loadClass($cname c)', 'storage.type'],
  ['sharing', 'object A $delegates B', 'storage.modifier'],
  ['sharing', 'a = clone $Cell', 'entity.name.type'],
  ['sharing', '$selfish = self', 'variable.other.property'],
] as const) {
  test(`${marked} is ${scope}`, async () => {
    const grammar = await registry.loadGrammar(`source.${language}`);
    const { tokens } = grammar!.tokenizeLine(marked.replace('$', ''), null);
    const token = tokens.find(({ endIndex }) => endIndex > marked.indexOf('$'))!;
    assert.equal(token.scopes.at(-1)!.replace(/\.\w+$/, ''), scope);
  });
}

for (const language of ['fickle', 'statej', 'mcl']) {
  test(`in ${language}, a string with no closing quote ends with its line`, async () => {
    const grammar = (await registry.loadGrammar(`source.${language}`))!;
    for (const line of ['print("open);', 'print("open\\', 'print("open\\"']) {
      const { tokens } = grammar.tokenizeLine('if', grammar.tokenizeLine(line, null).ruleStack);
      assert.match(tokens[0]!.scopes.at(-1)!, /^keyword\.control/);
    }
  });
}

test('the code and package.json name the same languages', () => {
  assert.deepEqual(
    manifest.contributes.languages.map(({ id }) => id),
    LANGUAGES,
  );
});
