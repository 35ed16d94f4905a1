/** Runs in a panel, and shows whatever the extension sends. */
import type { Host, Place, View } from '../../../web/views/host';
import { VIEWS, type ViewName } from './views';

declare function acquireVsCodeApi(): { postMessage(message: Place | 'ready'): void };

const extension = acquireVsCodeApi();
const host: Host = { reveal: (place) => extension.postMessage(place) };
const root = document.body.appendChild(document.createElement('main'));

window.addEventListener('message', ({ data: message }: MessageEvent<{ view: ViewName; data: never }>) => {
  const show: View<never> = VIEWS[message.view];
  show(root, message.data, host);
});
extension.postMessage('ready');
