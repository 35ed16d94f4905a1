/** The service worker: it keeps one build of the site, whole, so that the playground opens offline. */
declare const BUILD: { hash: string; files: string[] };
declare const registration: ServiceWorkerRegistration;
declare const clients: { claim(): Promise<void> };

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const family = `fickle-playground ${registration.scope} `;
const name = family + BUILD.hash;
const on = (type: string, listener: (event: WorkerEvent) => void) =>
  addEventListener(type, listener as EventListener);

const NOT_KEPT = `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width"><title>Offline</title>
<link rel="icon" href="${registration.scope}icon.svg">
<main><h1>This page needs the network</h1>
<p><a href="${registration.scope}">The playground</a> works without it, and so do its explanations of errors.</p></main>`;

async function keep(): Promise<void> {
  // What the page has just fetched is confirmed by the host, and not sent again.
  const requests = BUILD.files.map((file) => new Request(file, { cache: 'no-cache' }));
  await (await caches.open(name)).addAll(requests);
}

async function takeOver(): Promise<void> {
  for (const other of await caches.keys())
    if (other.startsWith(family) && other !== name) await caches.delete(other);
  await clients.claim();
}

async function answer(request: Request): Promise<Response> {
  const url = new URL(request.url);
  const file = url.origin + url.pathname.replace(/\/$/, '/index.html');
  const kept = await caches.match(file, { cacheName: name, ignoreVary: true });
  // Many hosts redirect `index.html` to its folder, and a browser refuses to navigate to a response that says so.
  if (kept) return kept.redirected ? new Response(kept.body, kept) : kept;
  if (request.mode !== 'navigate') return fetch(request);
  const headers = { 'content-type': 'text/html; charset=utf-8' };
  return fetch(request).catch(() => new Response(NOT_KEPT, { status: 503, headers }));
}

on('install', (event) => event.waitUntil(keep()));
on('activate', (event) => event.waitUntil(takeOver()));
on('fetch', (event) => event.respondWith(answer(event.request)));

export {};
