// Checks the browser, installs the page for offline use and starts its Go module.
"use strict";

(() => {
  /** @type {Record<string, string>} Each file's name in the source, and its address in this version. */
  const assets = JSON.parse(document.getElementById("assets").textContent);
  for (const name in assets) assets[name] = new URL(assets[name], document.baseURI).href;

  /** The start of the names of this site's caches, as the service worker has it. */
  const prefix = `dire ${new URL(".", document.baseURI)} `;

  /** How long a reload waits for a new version's service worker, in milliseconds. */
  const handoverTime = 3000;

  /** @type {Map<string, Promise<WebAssembly.Module>>} */
  const modules = new Map();
  /** @type {ServiceWorkerRegistration | undefined} */
  let registration;
  /** @type {Promise<void> | undefined} */
  let persisting;

  /** @param {string} name */
  async function compile(name) {
    const response = await fetch(assets[name]);
    if (!response.ok) throw new Error(`${name}: status ${response.status}`);
    // Not every file host knows the type that streaming needs.
    return response.headers.get("Content-Type") === "application/wasm"
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());
  }

  const dire = (window.dire = {
    assets,
    /** @type {"installing" | "ready" | "unavailable"} */
    offline: "installing",
    update: false,
    /** @type {"" | "granted" | "refused"} Whether the browser promises not to evict what the page stores. */
    persistence: "",

    /**
     * Compiles a module once, however many workers run it.
     * @param {string} name
     */
    module(name) {
      if (!modules.has(name)) {
        modules.set(name, compile(name));
        modules.get(name).catch(() => modules.delete(name));
      }
      return modules.get(name);
    },

    /**
     * @param {string} name
     * @param {Uint8Array} data
     */
    download(name, data) {
      const link = document.createElement("a");
      link.download = name;
      link.href = URL.createObjectURL(new Blob([data], { type: "application/octet-stream" }));
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    },

    /**
     * Notes something for this tab's next load, if storage has room.
     * @param {string} key
     * @param {string} value
     */
    remember(key, value) {
      try {
        sessionStorage.setItem(key, value);
      } catch {}
    },

    /** Asks the browser, once, not to evict what the page stores. */
    persist() {
      persisting ??= (async () => (await navigator.storage.persisted()) || navigator.storage.persist())()
        .catch(() => false)
        .then((granted) => announce({ persistence: granted ? "granted" : "refused" }));
    },

    /** Reloads into the version that was installed in the background. */
    reload() {
      if (!registration?.waiting) return location.reload();
      // A reload in the midst of the handover can stall it, so the handover gets a moment first.
      navigator.serviceWorker.oncontrollerchange = () => location.reload();
      navigator.serviceWorker.onmessage = () => setTimeout(() => location.reload(), handoverTime);
      registration.waiting.postMessage("take over");
    },
  });

  /** @param {Partial<typeof dire>} change */
  function announce(change) {
    Object.assign(dire, change);
    dispatchEvent(new Event("installation"));
  }

  /** Tells the service worker, by a lock held for the tab's life, which version's cache this tab needs. */
  function holdVersion() {
    const name = prefix + document.documentElement.dataset.version;
    const hold = () => {
      navigator.serviceWorker?.controller?.postMessage("prune");
      return new Promise(() => {});
    };
    navigator.locks?.request(name, { mode: "shared" }, hold).catch(() => {});
  }

  async function install() {
    registration = await navigator.serviceWorker.register("service-worker.js");
    const follow = () => {
      const worker = registration.installing;
      worker?.addEventListener("statechange", () => {
        if (worker.state === "installed" && registration.active) announce({ update: true });
        if (worker.state === "activated") announce({ offline: "ready" });
        if (worker.state === "redundant" && !registration.active) announce({ offline: "unavailable" });
      });
    };
    registration.addEventListener("updatefound", follow);
    follow();
    // A version that the user agreed to may still be waiting, though it is already this page's.
    const agreed = await caches.has(`${prefix}agreed`);
    if (registration.active) announce({ offline: "ready", update: dire.update || (Boolean(registration.waiting) && !agreed) });
    document.addEventListener("visibilitychange", () => registration.update().catch(() => {}));
  }

  function hasSIMD() {
    // The smallest module with a function that returns a v128.
    const probe = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];
    return typeof WebAssembly === "object" && WebAssembly.validate(new Uint8Array(probe));
  }

  /** @param {string} text */
  function refuse(text) {
    const message = Object.assign(document.createElement("p"), { className: "message error", role: "alert", textContent: text });
    (document.getElementById("loading") ?? document.querySelector("main")).replaceChildren(message);
  }

  /** Gives go-app what it expects of its own loader, and storage that does not throw. */
  function prepare() {
    Object.assign(window, { goappGetenv: () => "", goappIsAppInstallable: () => false });
    for (const name of ["localStorage", "sessionStorage"]) {
      try {
        window[name].getItem("");
      } catch {
        Object.defineProperty(window, name, { value: Object.create({ getItem: () => null }) });
      }
    }
    // A file that is dropped beside its target would replace the page.
    for (const kind of ["dragover", "drop"]) {
      addEventListener(kind, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
    }
  }

  async function start() {
    prepare();
    holdVersion();
    const go = new Go();
    const instance = await WebAssembly.instantiate(await dire.module("page.wasm"), go.importObject);
    install().catch(() => announce({ offline: "unavailable" }));
    await go.run(instance);
    throw new Error("its program ended");
  }

  if (hasSIMD()) {
    start().catch((error) => refuse(`DIRE stopped: ${error.message}. Reload the page; saved analyses are kept.`));
  } else {
    refuse(
      "This browser lacks WebAssembly SIMD, which DIRE computes with. " +
        "Use Chrome or Edge 102, Firefox 119, Safari 16.4 or a later version, or the dire command.",
    );
  }
})();
