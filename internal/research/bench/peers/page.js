/** @param {Worker} worker @returns {Promise<string>} */
const nextMessage = (worker) =>
  new Promise((resolve, reject) => {
    worker.onmessage = (event) => resolve(event.data);
    worker.onerror = reject;
  });

const workers = [new Worker("worker.js"), new Worker("worker.js")];
const ready = Promise.all(workers.map(nextMessage));

/**
 * Times our work on some workers at once. The seconds are for each unit done by any of them.
 * @param {number} count @param {string} name @param {string} input @returns {Promise<number[]>}
 */
async function timeOurs(count, name, input) {
  await ready;
  const replies = workers.slice(0, count).map((worker) => {
    worker.postMessage([name, input]);
    return nextMessage(worker);
  });
  /** @type {(number[] | string)[]} */
  const times = (await Promise.all(replies)).map((reply) => JSON.parse(reply));
  for (const error of times) if (typeof error === "string") throw new Error(error);
  return times[0].map((_, i) => 1 / times.reduce((rate, own) => rate + 1 / own[i], 0));
}

/** Times DireNet on 1,000 series in TensorFlow.js. @param {number} repeats @returns {Promise<number[]>} */
async function timePeer(repeats) {
  tf.wasm.setThreadsCount(1);
  if (!(await tf.setBackend("wasm"))) throw new Error("TensorFlow.js has no wasm backend here");
  const [series, first, second, hidden, last, few, many, two] = [
    [1000, 1, 100, 1], [1, 10, 1, 10], [1, 10, 10, 10], [70, 100], [100, 2], [10], [100], [2],
  ].map((shape) => tf.randomNormal(shape));
  const convolve = (x, filter) => tf.fused.conv2d({ x, filter, strides: [1, 3], pad: "valid", bias: few, activation: "relu" });
  const forward = () =>
    tf.tidy(() => {
      const features = tf.reshape(convolve(tf.maxPool(convolve(series, first), [1, 4], 1, "valid"), second), [1000, 70]);
      const a = tf.fused.matMul({ a: features, b: hidden, bias: many, activation: "relu" });
      tf.fused.matMul({ a, b: last, bias: two }).dataSync();
    });
  const calls = 30;
  const times = Array.from({ length: repeats + 1 }, () => {
    const start = performance.now();
    for (let i = 0; i < calls; i++) forward();
    return (performance.now() - start) / 1000 / calls;
  });
  return times.slice(1);
}
