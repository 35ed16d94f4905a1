import { html } from '../../../web/views/dom';
import { type Exploration, showExploration } from '../../../web/views/exploration';
import type { Host } from '../../../web/views/host';
import { optionsForm } from '../../../web/views/options-form';

/** What Explore found, under the options with which to explore again. */
export function showExplorationPage(
  root: HTMLElement,
  data: Exploration & { isOutdated: boolean },
  host: Host,
): void {
  const options = optionsForm('explore', (settings) => host.grant?.({ kind: 'explore', settings }));
  const warning = 'The text has changed since this was made. Press Start to explore again.';
  const outdated = data.isOutdated ? html('p', { class: 'outdated', role: 'status' }, warning) : '';
  const result = html('div', {});
  options.write(data.settings);
  root.replaceChildren(options.form, outdated, result);
  showExploration(result, data, host);
}
