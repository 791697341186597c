importScripts("built/wasm_exec.js");
const go = new Go();
WebAssembly.instantiateStreaming(fetch("built/bench.wasm"), go.importObject).then(({ instance }) => go.run(instance));
