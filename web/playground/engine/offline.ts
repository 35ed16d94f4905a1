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
  return (await caches.match(file, { cacheName: name, ignoreVary: true })) ?? fetch(request);
}

on('install', (event) => event.waitUntil(keep()));
on('activate', (event) => event.waitUntil(takeOver()));
on('fetch', (event) => event.respondWith(answer(event.request)));

export {};
