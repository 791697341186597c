//go:build browser

package e2e

import (
	"math"
	"testing"
)

const drift = `name: drift
parameters:
  rho: uniform(-0.9, 0.9)
state:
  x: 0
step:
  - x = rho * x + normal(0, 1)
observe:
  y: x
`

func TestExactAnswerComesFirstAndCanBeKept(t *testing.T) {
	model := writeFile(t, "drift.yaml", []byte(drift))
	file := simulated(t, "drift.csv", "--model", model, "--theta", "0.6")
	b := openOn(t, serve(t).url, "own")
	b.fill("#model-file", drift)
	b.upload(file)
	b.fill("#training-steps", "100000")
	b.start()
	b.read("#status", "Training")
	b.figureText("posterior-fit")
	b.screenshot("early")
	early := b.estimates()
	b.press("Keep this answer and stop")
	if got := b.posterior(); got["rho"] != early["rho"] || b.has("#result.stale") {
		t.Errorf("%v was shown and %v kept", early, got)
	}
	b.read("#obstacle", "training resumes")
	agree(t, early, parseResult(t, dire(t, "infer", "--model", model, "--method", "exact", "--json", file)))
	agree(t, early, parseResult(t, dire(t, "infer", "--json", b.download("Project file"))))
}

func TestRoundsAreShownAndResumed(t *testing.T) {
	model := writeFile(t, "drift.yaml", []byte(drift))
	file := simulated(t, "drift.csv", "--model", model, "--theta", "0.6")
	b := openOn(t, serve(t).url, "own")
	b.fill("#model-file", drift)
	b.upload(file)
	b.fill("#method", "lfire")
	cancelled := b.upon(query("#status")+`?.textContent.startsWith("Training a network, round 2")`, query("#infer")+".click()")
	b.start()
	b.until(cancelled)
	b.read("#obstacle", "training resumes")

	resumed := b.watch(query("#status") + `?.textContent.includes("resumed")`)
	got := b.infer()
	b.until(resumed)
	b.contains("the provenance", b.provenance(), "round")
	exact := parseResult(t, dire(t, "infer", "--model", model, "--method", "exact", "--json", file)).Parameters[0]
	b.expect(got, map[string]estimate{"rho": {exact.Mean, exact.SD}})
	b.read("#answer", "This forecast is approximate")
}

// A grid needs a network for the whole prior.
func TestOwnModelIsTrainedInThePage(t *testing.T) {
	model := writeFile(t, "drift.yaml", []byte(drift))
	file := simulated(t, "drift.csv", "--model", model, "--theta", "0.6")
	url := serve(t).url
	b := open(t, url)
	b.fill("select#model", "own")
	b.pick("#load-model", model)
	b.until(query("#prior-rho-to") + `?.value === "0.9"`)
	b.upload(file)
	b.fill("#grid", "30")
	b.fill("#training-steps", "100000")
	b.press("Infer")
	b.unfold("#training")
	b.see("#figure-loss svg")
	b.until(`Number(` + query("#progress") + `.value) > 200`)
	b.contains("the status", b.text("#status"), "Training", "left")
	b.screenshot("training")
	b.close()

	b = open(t, url)
	b.read("#obstacle", "training resumes")
	b.press("Infer")
	b.read("#status", "resumed at step")
	// The checkpoint of step 200 had been made when the tab was closed.
	if step := value[int](b.user, query("#progress")+".value"); step < 200 {
		t.Errorf("the training began again, at step %d", step)
	}
	b.unfold("#training")
	b.press("Stop and use what you have")
	got := b.posterior()
	// The prior's SD is 0.52, and the exact posterior's about 0.08.
	if rho := got["rho"]; math.Abs(rho.mean-0.6) > 0.25 || rho.sd > 0.2 {
		t.Errorf("rho is %v", rho)
	}
	b.screenshot("own")

	// The network is kept: training anew would outlast the test's patience.
	b.reload()
	b.infer()
	network := b.download("Network")
	agree(t, got, parseResult(t, dire(t, "infer", "--json", b.download("Project file"))))
	agree(t, got, parseResult(t, dire(t, "infer", "--model", model, "--grid", "30", "--network", network, "--json", file)))

	other := open(t, serve(t).url)
	other.fill("select#model", "own")
	other.fill("#model-file", drift)
	other.upload(file)
	other.fill("#grid", "30")
	other.pick("#network", network)
	other.read("#network-name", "Using drift")
	if loaded := other.infer(); loaded["rho"] != got["rho"] {
		t.Errorf("the loaded network gave %v, and the trained one %v", loaded, got)
	}
}
