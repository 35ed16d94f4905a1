/** Colours and indentation, which work before the server has loaded. */
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import { tags } from '@lezer/highlight';
import { firstToken, KEYWORDS } from '../../views/tokens';

interface State {
  depth: number;
  inComment: boolean;
}

function define(name: string): StreamLanguage<State> {
  function token(stream: StringStream, state: State): string | null {
    if (state.inComment || stream.match('/*')) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return 'comment';
    }
    const [kind, text] = firstToken(stream.string.slice(stream.pos), name);
    stream.pos += text.length;
    if (text === '{') state.depth++;
    if (text === '}' && state.depth) state.depth--;
    return kind === 'plain' ? null : kind;
  }

  return StreamLanguage.define<State>({
    name,
    token,
    tokenTable: { class: tags.typeName, method: tags.function(tags.variableName) },
    startState: () => ({ depth: 0, inComment: false }),
    indent: ({ depth }, after, { unit }) => Math.max(0, depth - Number(/^\s*\}/.test(after))) * unit,
    languageData: {
      commentTokens: { line: name === 'toml' ? '#' : '//' },
      closeBrackets: { brackets: ['(', '[', '{', '"', '⟨'], before: ')]}⟩:;,' },
      indentOnInput: /^\s*\}$/,
    },
  });
}

export const languages = new Map([...KEYWORDS.keys()].map((name) => [name, define(name)]));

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
