/** Runs in the panel that shows what Explore found, under the options with which to explore again. */
import { html } from '../../../web/views/dom';
import { showExploration } from '../../../web/views/exploration';
import type { Host } from '../../../web/views/host';
import { optionsForm } from '../../../web/views/options-form';
import type { FromExploration, ToExploration } from './messages';

declare function acquireVsCodeApi(): { postMessage(message: FromExploration): void };

const OUTDATED = 'The text has changed since this was made. Press Start to explore again.';

const extension = acquireVsCodeApi();
const host: Host = {
  reveal: (place, keepFocus) => extension.postMessage({ kind: 'reveal', place, keepFocus }),
  grant: (wish) => extension.postMessage(wish),
};
const root = document.body.appendChild(html('main', {}));

window.addEventListener('message', ({ data }: MessageEvent<ToExploration>) => {
  const options = optionsForm('explore', (settings) => extension.postMessage({ kind: 'explore', settings }));
  const outdated = data.isOutdated ? html('p', { class: 'outdated', role: 'status' }, OUTDATED) : '';
  const result = html('div', {});
  options.write(data.settings);
  root.replaceChildren(options.form, outdated, result);
  showExploration(result, { ...data, canDebug: !data.isOutdated }, host);
});
extension.postMessage({ kind: 'ready' });
