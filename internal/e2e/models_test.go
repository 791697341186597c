//go:build browser

package e2e

import (
	"math"
	"strings"
	"testing"
)

func TestEveryModelFindsItsTruth(t *testing.T) {
	b := open(t, serve(t).url)
	b.press("Simulate")
	for _, model := range []struct {
		name   string
		panels int
	}{{"ma2", 1}, {"ricker", 3}, {"lotka-volterra", 3}, {"lorenz", 1}} {
		b.fill("select#model", model.name)
		b.press("Make the series")
		b.read("#series-name", model.name)
		got := b.infer()
		t.Log(b.text("#provenance"))
		for name, e := range got {
			if truth := value[float64](b.user, "Number("+query("#simulate-"+name)+".value)"); math.Abs(e.mean-truth) > 3.5*e.sd {
				t.Errorf("%s: %s is %g ± %g, and the truth %g", model.name, name, e.mean, e.sd, truth)
			}
		}
		b.figureText("posterior-joint")
		if panels := value[int](b.user, `document.querySelectorAll("#figure-posterior-joint [data-x-parameter][data-y-parameter]").length`); panels != model.panels {
			t.Errorf("%s: the joint figure has %d pairs, want %d", model.name, panels, model.panels)
		}
		if heatMap := b.has("#figure-series image"); heatMap != (model.name == "lorenz") {
			t.Errorf("%s: a heat map is shown: %v", model.name, heatMap)
		}
		b.screenshot(model.name)
	}
}

func TestOverlayOfTwoSummaries(t *testing.T) {
	b := open(t, serve(t).url)
	b.upload(archSeries(t))
	b.fill("#summary", "direnet")
	b.fill("#grid", "8")
	b.infer()
	b.click("#compare summary")
	b.fill("#overlay", "jiang")
	b.see(`table[aria-label="Overlaid result"]`)
	b.contains("the marginals", b.figureText("posterior-marginals"), "direnet", "jiang")
	b.screenshot("overlay")
	b.press("Remove the overlay")
	if strings.Contains(b.figureText("posterior-marginals"), "jiang") {
		t.Error("the overlay stayed")
	}
}

func TestPriorsAreTheUsers(t *testing.T) {
	b := open(t, serve(t).url)
	file := archSeries(t)
	b.upload(file)
	b.click("#priors summary")
	b.fill("#prior-theta1-from", "much")
	b.read("#obstacle", "theta1 from")
	b.fill("#prior-theta1-from", "2")
	b.read("#obstacle", "Mend the priors")
	b.fill("#prior-theta1-from", "0.6")
	b.read(`table[aria-label="Parameters"]`, "uniform(0.6, 1)")
	b.fill("#grid", "6")
	agree(t, b.infer(), parseResult(t, dire(t, "infer", "--model", "arch", "--prior", "theta1=0.6,1", "--grid", "6", "--json", file)))
	b.read(`#findings [data-code="prior-edge"] .badge`, "Look")
	b.screenshot("priors")
}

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
	b := open(t, withWorkerScript(t, measured))
	b.upload(file)
	b.read("#figure-series", "1,974 rows")
	b.press("Infer")
	b.see(`table[aria-label="Preview"]`)
	got := b.posterior()
	t.Log(b.text("#provenance"))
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
