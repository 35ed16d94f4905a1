/** Colours the four languages in VS Code's preview of Markdown, which shows the explanations and the tour. */
import { firstToken, type TokenKind } from '../../web/views/tokens';
import { LANGUAGES } from './languages';

interface MarkdownIt {
  options: { highlight(code: string, language: string, attributes: string): string };
  utils: { escapeHtml(text: string): string };
}

/** The preview's style sheet has a colour for each of highlight.js's classes. */
const CLASSES: Partial<Record<TokenKind, string>> = {
  comment: 'hljs-comment',
  string: 'hljs-string',
  number: 'hljs-number',
  keyword: 'hljs-keyword',
  modifier: 'hljs-keyword',
  class: 'hljs-type',
};

export function extendMarkdownIt(markdown: MarkdownIt): MarkdownIt {
  const usual = markdown.options.highlight;
  markdown.options.highlight = (code, language, attributes) => {
    if (!LANGUAGES.includes(language)) return usual(code, language, attributes);
    let html = '';
    for (let rest = code; rest; ) {
      const [kind, token] = firstToken(rest, language);
      html += `<span class="${CLASSES[kind] ?? ''}">${markdown.utils.escapeHtml(token)}</span>`;
      rest = rest.slice(token.length);
    }
    return html;
  };
  return markdown;
}
