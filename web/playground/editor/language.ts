/** Colours and indentation, which work before the server has loaded. */
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import { tags } from '@lezer/highlight';

const COMMON = 'class extends new static this super if else true false null';
const JAVA_LIKE = `${COMMON} abstract assert bool boolean break catch continue for int private public return spawn
  then throw throws try void while`;
const KEYWORDS: Record<string, string> = {
  fickle: JAVA_LIKE,
  statej: JAVA_LIKE,
  mcl: `${JAVA_LIKE} cname cdec defineClass getClassDec hasClassDec`,
  sharing: `${COMMON} object delegates embeds clone shared self delegated embedded`,
  toml: 'true false',
};

interface State {
  depth: number;
  inComment: boolean;
}

function define(name: string, words: string): StreamLanguage<State> {
  const keywords = new Set(words.split(/\s+/));
  const line = name === 'toml' ? '#' : '//';

  function token(stream: StringStream, state: State): string | null {
    if (state.inComment || stream.match('/*')) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return 'comment';
    }
    if (stream.eatSpace()) return null;
    if (stream.match(line)) {
      stream.skipToEnd();
      return 'comment';
    }
    if (stream.match(/^"(\\.|[^"\\])*"?/)) return 'string';
    if (stream.match(/^\d+/)) return 'number';
    if (stream.match(/^(⇓|!!|[⟨⟩]|(root|state)(?=\s+\p{L}))/u)) return 'modifier';
    if (name === 'fickle' && stream.match(/^(var|instanceof)(?=\s+[\p{L}_])/u)) return 'keyword';
    if (stream.match(/^[\p{L}_][\p{L}\p{M}\p{N}_]*/u)) {
      if (keywords.has(stream.current())) return 'keyword';
      if (/^\p{Lu}/u.test(stream.current())) return 'typeName';
      return stream.peek() === '(' ? 'variableName.function' : null;
    }
    const character = stream.next();
    if (character === '{') state.depth++;
    if (character === '}' && state.depth) state.depth--;
    return null;
  }

  return StreamLanguage.define<State>({
    name,
    token,
    startState: () => ({ depth: 0, inComment: false }),
    indent: ({ depth }, after, { unit }) => Math.max(0, depth - Number(/^\s*\}/.test(after))) * unit,
    languageData: {
      commentTokens: { line },
      closeBrackets: { brackets: ['(', '[', '{', '"', '⟨'], before: ')]}⟩:;,' },
      indentOnInput: /^\s*\}$/,
    },
  });
}

export const languages = new Map(
  Object.entries(KEYWORDS).map(([name, words]) => [name, define(name, words)]),
);

export const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, color: 'var(--comment)' },
    { tag: tags.string, color: 'var(--string)' },
    { tag: tags.number, color: 'var(--number)' },
    { tag: tags.keyword, color: 'var(--keyword)' },
    { tag: tags.modifier, color: 'var(--special)', fontWeight: '600' },
    { tag: tags.typeName, color: 'var(--type)' },
    { tag: tags.function(tags.variableName), color: 'var(--function)' },
  ]),
);
