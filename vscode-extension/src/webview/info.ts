/** Runs in the panel that follows the cursor, and asks the language server through the extension. */
import { infoPanel } from '../../../web/views/info/panel';
import type { FromInfo, ToInfo, Wanted } from './messages';

declare function acquireVsCodeApi(): { postMessage(message: FromInfo): void };

const extension = acquireVsCodeApi();
const waiting = new Map<number, { resolve(answer: never): void; reject(error: Error): void }>();
let asked = 0;

const want = <Answer>(wanted: Wanted) =>
  new Promise<Answer>((resolve, reject) => {
    waiting.set(++asked, { resolve, reject });
    extension.postMessage({ ...wanted, id: asked });
  });

const panel = infoPanel(document.body.appendChild(document.createElement('div')), {
  reveal: (place, keepFocus) => extension.postMessage({ kind: 'reveal', place, keepFocus }),
  ask: (method, params) => want({ kind: 'ask', method, params }),
  copy: (text) => want({ kind: 'copy', text }),
});

window.addEventListener('message', ({ data: message }: MessageEvent<ToInfo>) => {
  if (message.kind === 'answer') {
    if (message.error) waiting.get(message.id)?.reject(new Error(message.error));
    else waiting.get(message.id)?.resolve(message.result as never);
    waiting.delete(message.id);
  } else if (message.destination) panel.open(message.destination, message.cursor);
  else panel.follow(message.cursor);
});
extension.postMessage({ kind: 'ready' });
