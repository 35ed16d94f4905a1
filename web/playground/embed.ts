/** Runs in a page of notes, and keeps each playground that it embeds as high as that asks to be. */
const home = new URL((document.currentScript as HTMLScriptElement).src).origin;
const embeds = () => [...document.querySelectorAll('iframe')].filter(({ src }) => src.startsWith(`${home}/`));

addEventListener('message', ({ origin, source, data }) => {
  const frame = embeds().find(({ contentWindow }) => contentWindow === source);
  if (!frame || origin !== home || !Number.isFinite(data?.fickleHeight)) return;
  Object.assign(frame.style, { boxSizing: 'content-box', height: `${data.fickleHeight}px` });
});
// Those that loaded before this script have already asked once.
for (const frame of embeds()) frame.contentWindow?.postMessage('fickleHeight', '*');

export {};
