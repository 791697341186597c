// Starts a Go module in a worker and passes it the calls that arrive.
// internal/web/browser is the other end of every message here.
"use strict";

/**
 * @typedef {{kind: "start", module: WebAssembly.Module, assets: Record<string, string>, lock: string}} Start
 * @typedef {{kind: "call", id: number, name: string, body: Uint8Array}} Call
 * @typedef {{kind: "progress" | "answer" | "refusal", id: number, body: Uint8Array}} Reply
 * @typedef {{kind: "locked"} | {kind: "died", error: string}} Notice
 */

/** @type {Call[]} */
const early = [];
/** @type {(call: Call) => void} */
let deliver = (call) => early.push(call);

/** @param {Start} message */
async function start({ module, assets, lock }) {
  self.dire = {
    assets,
    // The workers of a pool run the module of the worker that starts them.
    module: async () => module,
    /** @param {(call: Call) => void} handler */
    serve(handler) {
      deliver = handler;
      queueMicrotask(() => early.splice(0).forEach((call) => handler(call)));
    },
  };
  await holdForLife(lock);
  importScripts(assets["wasm_exec.js"]);
  const go = new Go();
  // Collects less often than Go's default, until the heap is large.
  go.env = { GOGC: "300", GOMEMLIMIT: "200MiB" };
  await go.run(await WebAssembly.instantiate(module, go.importObject));
  throw new Error("its program ended, perhaps for lack of memory");
}

/**
 * Takes a lock that only this worker's end releases, where the browser has locks.
 * @param {string} lock
 * @returns {Promise<void>}
 */
function holdForLife(lock) {
  return new Promise((resolve) => {
    if (!navigator.locks) return resolve();
    const hold = () => {
      postMessage({ kind: "locked" });
      resolve();
      return new Promise(() => {});
    };
    navigator.locks.request(lock, hold).catch(() => resolve());
  });
}

/** @param {MessageEvent<Start | Call>} event */
self.onmessage = ({ data }) => {
  if (data.kind === "call") deliver(data);
  else start(data).catch((error) => postMessage({ kind: "died", error: String(error.message) }));
};
