/** Enough of the languages to colour them without the server: in the playground, and in VS Code's Markdown. */

export type TokenKind =
  'comment' | 'string' | 'number' | 'keyword' | 'modifier' | 'class' | 'method' | 'plain';

const COMMON = 'class extends new static this super if else true false null';
const JAVA_LIKE = `${COMMON} abstract assert bool boolean break catch continue for int private public return spawn
  then throw throws try void while`;
const words = (list: string) => new Set(list.split(/\s+/));

export const KEYWORDS = new Map([
  ['fickle', words(JAVA_LIKE)],
  ['statej', words(JAVA_LIKE)],
  ['mcl', words(`${JAVA_LIKE} cname cdec defineClass getClassDec hasClassDec`)],
  ['sharing', words(`${COMMON} object delegates embeds clone shared self delegated embedded`)],
  ['toml', words('true false')],
]);

const PATTERNS: [TokenKind, RegExp, only?: string][] = [
  ['comment', /^#.*/, 'toml'],
  // A mark is set apart from the remark that may follow it. The text of `prints` can hold `//`.
  ['modifier', /^\/\/~( *prints .*|((?!\/\/).)*)/],
  ['comment', /^(\/\/.*|\/\*[\s\S]*?(\*\/|$))/],
  ['string', /^"(\\.|[^"\\\n])*"?/],
  ['number', /^\d+/],
  ['modifier', /^(⇓|↓|!!|[⟨⟩]|(root|state)(?=\s+\p{L}))/u],
  ['keyword', /^(var|instanceof)(?=\s+[\p{L}_])/u, 'fickle'],
];

/** The token that a text begins with. */
export function firstToken(text: string, language: string): [kind: TokenKind, token: string] {
  for (const [kind, pattern, only = language] of PATTERNS) {
    const token = only === language && pattern.exec(text)?.[0];
    if (token) return [kind, token];
  }
  const name = /^[\p{L}_][\p{L}\p{M}\p{N}_]*/u.exec(text)?.[0];
  if (!name) return ['plain', /^(\s+|.)/su.exec(text)?.[0] ?? ''];
  if (KEYWORDS.get(language)?.has(name)) return ['keyword', name];
  if (/^\p{Lu}/u.test(name)) return ['class', name];
  return [text[name.length] === '(' ? 'method' : 'plain', name];
}
