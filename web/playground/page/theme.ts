/** The theme follows the system until the user chooses one. The manual keeps its choice under the same key. */
import { byId } from '../dom';
import { recall, remember } from '../saved';

const KEY = 'theme';

export function setUpTheme(): void {
  const { dataset } = document.documentElement;
  dataset.theme = recall(KEY) ?? 'auto';
  byId('theme').onclick = () => {
    dataset.theme = getComputedStyle(document.documentElement).colorScheme === 'dark' ? 'light' : 'dark';
    remember(KEY, dataset.theme);
  };
}
