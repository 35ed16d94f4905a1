/** Runs in the panel that shows what Explore found, under the options with which to explore again. */
import { html } from '../../../web/views/dom';
import { showExploration } from '../../../web/views/exploration';
import type { Host } from '../../../web/views/host';
import { flagsOf, type Settings } from '../../../web/views/options';
import { optionsForm } from '../../../web/views/options-form';
import type { FromExploration, ToExploration } from './messages';

declare function acquireVsCodeApi(): { postMessage(message: FromExploration): void };

const extension = acquireVsCodeApi();
const host: Host = {
  reveal: (place, keepFocus) => extension.postMessage({ kind: 'reveal', place, keepFocus }),
  grant: (wish) => extension.postMessage(wish),
};
let shown: ToExploration | undefined;
let settings: Settings = {};
const options = optionsForm(change, () => extension.postMessage({ kind: 'explore', settings }));
const outdated = html('p', { class: 'outdated', role: 'status', hidden: '' });
const result = html('div', {});

function change(changed: Settings): void {
  if (!shown) return;
  settings = { ...settings, ...changed };
  options.show({ command: 'explore', settings, paths: shown.files ?? [shown.program], trials: shown.trials });
  const isSame = String(flagsOf('explore', settings)) === String(flagsOf('explore', shown.settings));
  const what = shown.isOutdated ? 'text has' : 'options have';
  outdated.textContent = `The ${what} changed since this was made. Press Start to explore again.`;
  outdated.hidden = isSame && !shown.isOutdated;
}

window.addEventListener('message', ({ data }: MessageEvent<ToExploration>) => {
  if (!shown) document.body.append(html('main', {}, options.form, outdated, result));
  // A result is sent again when an edit outdates it, which must not undo what was ticked since.
  if (!shown || !data.isOutdated) settings = data.settings;
  shown = data;
  change({});
  showExploration(result, { ...data, canDebug: !data.isOutdated }, host);
});
extension.postMessage({ kind: 'ready' });
