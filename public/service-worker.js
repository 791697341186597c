// Keeps one whole version of the site for offline use. A new version waits
// until the user agrees, so the page and its workers always match.
"use strict";

/** @type {{version: string, files: string[]}} Written by the build. */
const build = BUILD;
// Two sites under one origin keep their caches apart.
const prefix = `dire ${self.registration.scope} `;
const cacheName = prefix + build.version;
// Chromium may keep a version waiting for minutes after skipWaiting. Meanwhile
// this cache holds the page that the user agreed to, for the old version to serve.
const agreedName = prefix + "agreed";

/** Every version of the page has this in it. */
const signature = '<script type="application/json" id="catalog">';
/** How long another machine may keep the page waiting, in milliseconds. This one answers or refuses. */
const patience = 4000;
const isLocal = /^(localhost|.*\.localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);

async function install() {
  const page = await fetch("./", { cache: "no-cache" });
  if (!(await page.clone().text()).includes(build.version)) throw new Error("the host has another version of the page");
  const cache = await caches.open(cacheName);
  await Promise.all(
    build.files.map(async (file) => {
      // A name carries its content's hash, so an older version's copy will do.
      const known = await caches.match(file, { ignoreVary: true });
      await (known ? cache.put(file, known) : cache.add(file));
    }),
  );
  await cache.put("./", page);
}

/** Deletes the versions that no tab runs. Each tab holds a lock with its cache's name. */
async function prune() {
  const names = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  const tabs = await self.clients.matchAll({ includeUncontrolled: true });
  const locks = ((await navigator.locks?.query())?.held ?? []).filter((lock) => lock.name.startsWith(prefix));
  // A tab without a lock is starting, or older than the locks, and may need any version.
  // They are counted, since Chromium's locks do not name a tab by its ID.
  const unknown = tabs.filter((tab) => tab.url.startsWith(self.registration.scope)).length > locks.length;
  if (unknown || self.registration.installing || self.registration.waiting) return;
  await Promise.all(names.filter((name) => !locks.some((lock) => lock.name === name)).map((name) => caches.delete(name)));
}

/**
 * Returns what the address now serves, if that is another site. A gateway's
 * error only says that the site behind it is away.
 * @param {Request} request
 * @returns {Promise<Response | undefined>}
 */
async function otherSite(request) {
  const response = await fetch(request);
  if (response.status >= 502 && response.status <= 504) return undefined;
  const isPage = response.ok && response.headers.get("Content-Type")?.includes("html");
  return isPage && (await response.clone().text()).includes(signature) ? undefined : response;
}

/** @param {Request} request */
async function navigate(request) {
  const late = new Promise((resolve) => isLocal || setTimeout(resolve, patience));
  const other = await Promise.race([otherSite(request).catch(() => undefined), late]);
  return other ?? (await pageIn(agreedName)) ?? (await pageIn(cacheName)) ?? fetch(request);
}

/** @param {string} name */
const pageIn = (name) => caches.match("./", { cacheName: name, ignoreVary: true });

/** @param {Client} tab */
async function takeOver(tab) {
  await (await caches.open(agreedName)).put("./", await pageIn(cacheName));
  tab.postMessage("reload");
  self.skipWaiting();
}

async function activate() {
  await caches.delete(agreedName);
  await self.clients.claim();
  await prune();
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) => {
  if (event.data === "take over") event.waitUntil(takeOver(event.source));
  if (event.data === "prune") event.waitUntil(prune());
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(self.registration.scope)) return;
  const path = request.url.slice(self.registration.scope.length).replace(/[?#].*/, "");
  if (request.mode === "navigate" && (path === "" || path === "index.html")) event.respondWith(navigate(request));
  else if (path.startsWith("assets/")) event.respondWith(caches.match(request, { ignoreVary: true }).then((kept) => kept ?? fetch(request)));
});
