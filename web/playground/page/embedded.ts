/** What is special about a playground in a frame: it shows only what its program needs, and asks for a height that fits. */
import { byId } from '../dom';
import type { Files } from '../editor/workspace';

/** These are in pixels. The editor's tooltips need some room even in a short program. */
const LINE = 22;
const LEAST_CODE = 6 * LINE;
const MOST_CODE = 32 * LINE;
const RESULTS = 360;
const BARS = 120;

const codeHeight = (natural: number) => Math.ceil(Math.min(Math.max(natural, LEAST_CODE), MOST_CODE));

/** The height for a frame that cannot grow: it holds the code, and enough of it beside a result. */
export const fixedHeight = (lines: number) => Math.max(codeHeight((lines + 1) * LINE) + BARS, 480);

export function setUpEmbedded(files: Files): void {
  const { classList } = document.body;
  const toggle = byId('toggle-results');
  let asked = 0;

  function fit(): void {
    const isOpen = classList.contains('with-results');
    toggle.textContent = isOpen ? 'Hide results' : 'Show results';
    const source =
      byId('source').offsetHeight - byId('editors').offsetHeight + codeHeight(files.view.contentHeight);
    document.body.style.setProperty('--source-height', `${source}px`);
    const main = byId('panes');
    const isStacked = getComputedStyle(main).flexDirection === 'column';
    const results = isOpen ? RESULTS : 0;
    const panes = isStacked ? source + results : Math.max(source, results);
    const height = document.body.offsetHeight - main.offsetHeight + panes + 1;
    if (height !== asked) parent.postMessage({ fickleHeight: height }, '*');
    asked = height;
  }

  function hideUnneeded(): void {
    const texts = Object.values(files.project.files);
    classList.toggle('one-file', texts.length === 1);
    classList.toggle('one-thread', !texts.some((text) => /\bspawn\b|\/\/~\s*explore/.test(text)));
  }

  toggle.onclick = () => classList.toggle('with-results');
  byId('this').before(byId('keys'));
  files.on(['text', 'files'], hideUnneeded);
  files.on(['height', 'front'], () => requestAnimationFrame(fit));
  hideUnneeded();
  new MutationObserver(fit).observe(document.body, { attributeFilter: ['class'] });
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(byId('panes'));
  addEventListener('message', ({ source, data }) => {
    if (source !== parent || data !== 'fickleHeight') return;
    asked = 0;
    fit();
  });
}
