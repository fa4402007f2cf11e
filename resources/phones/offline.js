// A service worker, so that the driver's page opens without a signal. It keeps no stops or taps.

const CACHE = "driver";
const SLOW_MS = 4000;
const FILES = ["page.css", "driver.css", "page.js", "driver.js", "changes.js", "outbox.js", "sheet.js", "store.js"];

const keep = async (requests) => (await caches.open(CACHE)).addAll(requests);

// The network first, so that a newer desk is never driven by an older page.
async function fresh(request) {
  const [cache, fetched] = [await caches.open(CACHE), fetch(request)];
  const kept = await cache.match(request);
  const answer = fetched.then(async (response) => {
    if (response.ok) await cache.put(request, response.clone());
    return kept && response.status >= 500 ? kept : response;
  });
  if (!kept) return answer;
  const patience = new Promise((resolve) => setTimeout(resolve, SLOW_MS, kept));
  return Promise.race([answer.catch(() => kept), patience]);
}

addEventListener("install", (event) => event.waitUntil(keep(FILES).then(() => skipWaiting())));
addEventListener("activate", (event) => event.waitUntil(clients.claim()));
// The first visit was made before there was a worker to see it.
addEventListener("message", (event) => event.waitUntil(keep([event.data])));
addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.mode === "navigate" || FILES.includes(request.url.split("/").pop())) {
    event.respondWith(fresh(request));
  }
});
