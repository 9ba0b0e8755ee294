// @ts-check
// Keeps the offline app, and opens it when the server does not answer. It stores no page that is anybody's, and no incident.

/**
 * @typedef {Event & {waitUntil(work: Promise<unknown>): void}} WorkerEvent
 * @typedef {WorkerEvent & {request: Request, respondWith(response: Promise<Response>): void}} FetchEvent
 * @typedef {object} WorkerScope
 * @property {{version: string, files: string[]}} storedApp the server writes this ahead of the script
 * @property {() => Promise<void>} skipWaiting
 * @property {{claim(): Promise<void>}} clients
 * @property {(type: "install" | "activate" | "fetch", listener: (event: FetchEvent) => void) => void} addEventListener
 */
const worker = /** @type {WorkerScope} */ (/** @type {unknown} */ (self));

const appPath = "/offline";
const cacheName = "irs-app-" + worker.storedApp.version;
const filesPath = `/assets/${worker.storedApp.version}/`;
const standsInFor = /^\/(sign-in|incidents\/new|incidents\/[^/]+\/[^/]+(\/(finish|tasks|summary|sections\/\d+))?)?$/;

// A server that answers late is slow and not gone, so it is given longer from then on.
const [usualPatience, longPatience] = [4000, 30_000];
let patience = usualPatience;

worker.addEventListener("install", (event) => event.waitUntil(storeApp().then(() => worker.skipWaiting())));
worker.addEventListener("activate", (event) => event.waitUntil(dropOlderApps().then(() => worker.clients.claim())));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (origin !== location.origin) return;
  if (request.mode !== "navigate") {
    if (pathname.startsWith(filesPath)) event.respondWith(stored(pathname).then((file) => file ?? fetch(request)));
  } else if (request.method !== "GET") {
    if (pathname === "/sign-out" || (pathname.startsWith("/incidents/") && standsInFor.test(pathname))) event.respondWith(submit(request, pathname));
  } else if (pathname === appPath) {
    event.respondWith(stored(appPath).then((app) => app ?? fetch(request)));
  } else if (standsInFor.test(pathname) || !navigator.onLine) {
    event.respondWith(openPage(request));
  }
});

/** Stores all of one version or none. During an upgrade, a process of another version may answer. */
async function storeApp() {
  const paths = [...worker.storedApp.files.map((name) => filesPath + name), appPath];
  const files = await Promise.all(paths.map(async (path) => {
    const response = await fetch(path);
    const body = await response.blob();
    const isThisVersion = path === appPath ? (await body.text()).includes(filesPath) : response.headers.get("Cache-Control")?.includes("immutable");
    if (!response.ok || !isThisVersion) throw new Error("The server did not give this version of " + path);
    return new Response(body, { headers: response.headers });
  }));
  const cache = await caches.open(cacheName);
  for (const [i, path] of paths.entries()) await cache.put(path, files[i]);
}

async function dropOlderApps() {
  for (const name of await caches.keys()) if (name.startsWith("irs-app-") && name !== cacheName) await caches.delete(name);
}

/** @param {string} path */
function stored(path) {
  return caches.match(path, { cacheName, ignoreVary: true });
}

/** @param {Response} response */
function isAway(response) {
  return [502, 503, 504].includes(response.status) || response.status >= 520;
}

/**
 * @param {Promise<Response>} asked
 * @param {number} wait
 * @returns {Promise<Response | undefined>} undefined if it fails or is late
 */
function within(asked, wait) {
  return new Promise((resolve) => {
    setTimeout(() => resolve(undefined), wait);
    asked.then(resolve, () => resolve(undefined));
  });
}

/** @param {Request} request */
async function openPage(request) {
  const [asked, started] = [fetch(request), Date.now()];
  asked.then((late) => (patience = !isAway(late) && Date.now() - started > usualPatience / 2 ? longPatience : usualPatience), () => {});
  const response = await within(asked, patience);
  if (!response) patience = usualPatience;
  return response && !isAway(response) ? response : ((await stored(appPath)) ?? asked);
}

/**
 * A form's answers are on the device already, so a button that cannot reach the server leads to them.
 * Words for a query or a reason are only in the request, which is therefore left for the browser to send again.
 * @param {Request} request
 * @param {string} pathname
 */
async function submit(request, pathname) {
  const fields = new URLSearchParams(await request.clone().text());
  const asked = fetch(request);
  const hasWords = [...fields].some(([name, value]) => /^(text|note-\d+|reply-\d+|_carried)$/.test(name) && value.trim());
  if (hasWords || !request.headers.get("Content-Type")?.includes("urlencoded")) return asked;
  const response = await within(asked, pathname === "/sign-out" ? patience : longPatience);
  // The server's own page of failure keeps the form, and offers to send it again.
  if (response && (!isAway(response) || (response.headers.has("X-Request-Id") && pathname !== "/sign-out"))) return response;
  const query = new URLSearchParams();
  if (pathname === "/incidents/new") query.set("new", fields.get("1.1") ?? "");
  else if (pathname !== "/sign-out") query.set("pressed", decodeURIComponent(pathname.split("/")[3]));
  return Response.redirect(`${appPath}?${query}`, 303);
}
