/** Runs in a panel, and shows whatever the extension sends. */
import type { Host, View } from '../../../web/views/host';
import { type FromPage, VIEWS, type ViewName } from './views';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const extension = acquireVsCodeApi();
const host: Host = {
  reveal: (place, keepFocus) => extension.postMessage({ kind: 'reveal', place, keepFocus }),
  grant: (wish) => extension.postMessage(wish),
};
const root = document.body.appendChild(document.createElement('main'));

window.addEventListener('message', ({ data: message }: MessageEvent<{ view: ViewName; data: never }>) => {
  const show: View<never> = VIEWS[message.view];
  show(root, message.data, host);
});
extension.postMessage({ kind: 'ready' });
