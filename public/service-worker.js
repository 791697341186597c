// Keeps one whole version of the site for offline use. A new version waits
// until the user agrees, so the page and its workers always match.
"use strict";

/** @type {{version: string, files: string[]}} Written by the build. */
const build = BUILD;
// Two sites under one origin keep their caches apart.
const prefix = `dire ${self.registration.scope} `;
const cacheName = prefix + build.version;

async function install() {
  const cache = await caches.open(cacheName);
  const page = await fetch("./", { cache: "no-cache" });
  if (!(await page.clone().text()).includes(build.version)) throw new Error("the host has another version of the page");
  await Promise.all(
    build.files.map(async (file) => {
      // A name carries its content's hash, so an older version's copy will do.
      const known = await caches.match(file, { ignoreVary: true });
      await (known ? cache.put(file, known) : cache.add(file));
    }),
  );
  await cache.put("./", page);
}

async function activate() {
  // The last version stays, for tabs that still run it.
  const older = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

self.addEventListener("install", (event) =>
  event.waitUntil(
    install().catch(async (error) => {
      await caches.delete(cacheName);
      throw error;
    }),
  ),
);
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) => event.data === "take over" && self.skipWaiting());

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const path = request.url.slice(self.registration.scope.length).replace(/[?#].*/, "");
  /** @param {Promise<Response | undefined>} kept */
  const answer = (kept) => event.respondWith(kept.then((response) => response ?? fetch(request)));
  if (path === "" || path === "index.html") answer(caches.match("./", { cacheName, ignoreVary: true }));
  else if (path.startsWith("assets/")) answer(caches.match(request, { ignoreVary: true }));
});
