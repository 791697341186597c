//go:build browser

package e2e

import (
	"math"
	"strings"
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

func TestEditorShowsMistakesAndSimulations(t *testing.T) {
	b := open(t, serve(t).url)
	b.fill("select#model", "own")
	b.fill("#model-file", strings.Replace(drift, "= rho", "= roh", 1))
	b.read("#model-file-state", "did you mean")
	b.read(".gutter .wrong", "7")
	b.read("#obstacle", "Mend the model file")
	b.press("Simulate")
	b.read(".row:has(> #make-series:disabled)", "Mend the model file")

	b.fill("#model-file", "")
	b.read("#model-file-state", "empty")

	b.fill("#model-file", drift)
	b.read(`table[aria-label="Parameters"]`, "uniform(-0.9, 0.9)")
	if labels := b.figureText("prior"); strings.Contains(labels, "the series") {
		t.Errorf("without a series the figure says %q", labels)
	}
	b.upload(archSeries(t))
	b.read("#figure-prior", "Your series over simulations")
	if got := string(readFile(t, b.download("Download"))); got != drift {
		t.Errorf("the download holds %q", got)
	}

	for _, name := range value[[]string](b.user, "[..."+query("#gallery")+".options].slice(1).map(o => o.value)") {
		before := b.figureText("prior")
		b.fill("#gallery", name)
		b.until(query("#figure-prior svg") + "?.textContent !== `" + before + "`")
		if b.has("#model-file-state .error, #model-step ~ * .message.warning") {
			t.Errorf("%s: %s", name, b.text(".following"))
		}
	}
	b.screenshot("gallery")
	b.press("Undo")
	b.until(query("#model-file") + ".value === `" + drift + "`")
}

func TestOwnModelIsTrainedInThePage(t *testing.T) {
	model := writeFile(t, "drift.yaml", []byte(drift))
	file := simulated(t, "drift.csv", "--model", model, "--theta", "0.6")
	url := serve(t).url
	b := open(t, url)
	b.fill("select#model", "own")
	b.pick("#load-model", model)
	b.read(`table[aria-label="Parameters"]`, "uniform(-0.9, 0.9)")
	b.upload(file)
	b.fill("#training-steps", "100000")
	b.press("Infer")
	b.see("#figure-loss svg")
	b.until(`Number(` + query("#progress") + `.value) > 200`)
	b.contains("the status", b.text("#status"), "Training", "left")
	b.screenshot("training")
	b.close()

	b = open(t, url)
	b.press("Infer")
	b.read("#status", "Training")
	if step := value[int](b.user, query("#progress")+".value"); step <= 200 {
		t.Errorf("the training began again, at step %d", step)
	}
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
	agree(t, got, parseResult(t, dire(t, "infer", "--model", model, "--network", network, "--json", file)))

	other := open(t, serve(t).url)
	other.fill("select#model", "own")
	other.fill("#model-file", drift)
	other.upload(file)
	other.pick("#network", network)
	other.read("#network-name", "Using drift")
	if loaded := other.infer(); loaded["rho"] != got["rho"] {
		t.Errorf("the loaded network gave %v, and the trained one %v", loaded, got)
	}
}
