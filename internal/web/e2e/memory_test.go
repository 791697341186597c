//go:build browser

package e2e

import (
	"math"
	"testing"
)

// measured lets the page ask each worker for the size of its heap, which never shrinks.
const measured = `
const census = new BroadcastChannel("census"), instantiate = WebAssembly.instantiate;
WebAssembly.instantiate = async (...args) => {
  const instance = await instantiate(...args);
  census.onmessage = ({data}) => data === "count" && census.postMessage([self.name, instance.exports.mem.buffer.byteLength / 1e6]);
  return instance;
};`

// megabytes returns the memory of each worker that runs measured.
func (b tab) megabytes() map[string]float64 {
	b.t.Helper()
	b.settle()
	b.do(`window.heaps = {}; window.census ??= new BroadcastChannel("census")
		census.onmessage = ({data}) => heaps[data[0]] = data[1]
		census.postMessage("count"); await new Promise(done => setTimeout(done, 500))`)
	b.until("heaps.runner && heaps.files")
	return value[map[string]float64](b.user, "heaps")
}

func TestLongSeries(t *testing.T) {
	file := realSeries(t, "dem2gbp.csv")
	b := openOn(t, withWorkerScript(t, measured), "arch")
	b.upload(file)
	b.read("#figure-series", "1,974 rows")
	b.fill("#method", "lfire")
	previewed := b.watch(query(`table[aria-label="Preview"]`))
	got := b.infer()
	b.until(previewed)
	t.Log(b.provenance())
	b.screenshot("long")
	// These returns are not quite ARCH, and a learned summary weighs the misfit
	// otherwise than the likelihood does.
	for name, exact := range map[string]estimate{"theta1": {0.012, 0.030}, "theta2": {0.249, 0.033}} {
		t.Logf("%s: %v, exact %v", name, got[name], exact)
		if math.Abs(got[name].mean-exact.mean) > 2*exact.sd || got[name].sd > 2*exact.sd {
			t.Errorf("%s is too far from the exact posterior", name)
		}
	}
	heaps := b.megabytes()
	t.Log(heaps)
	if heaps["jobs 1"] == 0 {
		t.Error("no worker of the pool answered")
	}
	for name, size := range heaps {
		if size > 500 {
			t.Errorf("the worker %q took %.0f MB", name, size)
		}
	}
}
