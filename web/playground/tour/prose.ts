/** Draws a lesson's text. Anybody may have written it, so it gets no scripts, styles, forms or frames. */
import DOMPurify from 'dompurify';
import { marked, type Token, type Tokens } from 'marked';
import { html } from '../../views/dom';
import { firstToken, KEYWORDS } from '../../views/tokens';
import { isCode, lessonLinked, type Tour } from './lesson';

const TAGS =
  'h3 h4 p pre code br hr em strong sub sup kbd ul ol li a img blockquote table thead tbody tr th td';

export function drawProse(tokens: Token[], tour: Tour): Node[] {
  return tokens.map((token) => (isCode(token) ? drawCode(token) : drawText(token, tour)));
}

function drawText(token: Token, tour: Tour): DocumentFragment {
  const safe = DOMPurify.sanitize(marked.parser([token]), {
    ALLOWED_TAGS: TAGS.split(' '),
    ALLOWED_ATTR: ['href', 'src', 'alt', 'start'],
    ALLOW_ARIA_ATTR: false,
    ALLOW_DATA_ATTR: false,
    RETURN_DOM_FRAGMENT: true,
  });
  const text = safe ?? new DocumentFragment();
  const besideLesson = (target: string) => {
    try {
      return new URL(target, new URL(tour.folder, location.href)).href;
    } catch {
      return '';
    }
  };
  for (const image of text.querySelectorAll('img')) image.src = besideLesson(image.getAttribute('src') ?? '');
  for (const link of text.querySelectorAll<HTMLAnchorElement>('a[href]')) {
    const href = link.getAttribute('href') ?? '';
    const lesson = lessonLinked(href);
    if (lesson) link.href = `#${tour.address}/${lesson}`;
    else if (!href.startsWith('#'))
      Object.assign(link, { href: besideLesson(href), target: '_blank', rel: 'noopener' });
  }
  return text;
}

function drawCode({ lang = '', text }: Tokens.Code): HTMLElement {
  if (lang === 'diff') {
    const tagOf = (line: string) => (line[0] === '+' ? 'ins' : line[0] === '-' ? 'del' : 'span');
    return html('pre', { class: 'diff' }, ...text.split('\n').map((line) => html(tagOf(line), {}, line)));
  }
  if (!KEYWORDS.has(lang)) return html('pre', {}, text);
  const code = html('pre');
  for (let rest = text; rest; ) {
    const [kind, token] = firstToken(rest, lang);
    code.append(html('span', { class: `token-${kind}` }, token));
    rest = rest.slice(token.length);
  }
  return code;
}
