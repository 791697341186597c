//go:build browser

package e2e

import (
	"math"
	"strings"
	"testing"
)

func TestEveryModelFindsItsTruth(t *testing.T) {
	b := openOn(t, serve(t).url, "arch")
	b.press("Simulate")
	for _, model := range []struct {
		name, equation string
		panels         int
	}{{"ma2", "theta2", 1}, {"ricker", "poisson", 3}, {"lotka-volterra", "prey", 3}, {"lorenz", "forcing", 1}} {
		b.fill("select#model", model.name)
		b.read(".equations", model.equation)
		b.press("Make the series")
		b.read("#series-name", model.name)
		b.figureText("series")
		if heatMap := b.has("#figure-series image"); heatMap != (model.name == "lorenz") {
			t.Errorf("%s: a heat map is shown: %v", model.name, heatMap)
		}
		b.fill("#method", "lfire")
		got := b.infer()
		t.Log(b.provenance())
		for name, e := range got {
			if truth := value[float64](b.user, "Number("+query("#simulate-"+name)+".value)"); math.Abs(e.mean-truth) > 3.5*e.sd {
				t.Errorf("%s: %s is %g ± %g, and the truth %g", model.name, name, e.mean, e.sd, truth)
			}
		}
		b.figureText("posterior-joint")
		if panels := value[int](b.user, `document.querySelectorAll("#figure-posterior-joint [data-x-parameter][data-y-parameter]").length`); panels != model.panels {
			t.Errorf("%s: the joint figure has %d pairs, want %d", model.name, panels, model.panels)
		}
		b.screenshot(model.name)
	}
}

func TestOverlayOfTwoSummaries(t *testing.T) {
	b := openOn(t, serve(t).url, "arch")
	b.upload(archSeries(t))
	b.fill("#summary", "direnet")
	b.fill("#grid", "8")
	b.infer()
	b.unfold("#method-fold")
	b.fill("#overlay", "jiang")
	b.see(`table[aria-label="Overlaid result"]`)
	b.contains("the marginals", b.figureText("posterior-marginals"), "direnet", "jiang")
	b.screenshot("overlay")
	b.press("Remove the overlay")
	if strings.Contains(b.figureText("posterior-marginals"), "jiang") {
		t.Error("the overlay stayed")
	}

	// A method that samples has no use for the grid, and can be cancelled once its controls are gone.
	b.fill("#overlay", "synthetic")
	b.read("#status", "Sampling")
	b.fill("#seed", "2")
	b.read("#calibrate-obstacle", "Wait")
	b.press("Cancel")
	b.read("#infer", "Infer")
}

func TestPriorsAreTheUsers(t *testing.T) {
	b := openOn(t, serve(t).url, "arch")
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

	b.fill("select#model", "ricker")
	b.read("#rivals", "theta1")
	b.press("Undo")
	b.read(`table[aria-label="Parameters"]`, "uniform(0.6, 1)")
	if b.posterior(); b.has("#result.stale") {
		t.Error("undoing the change of model did not bring the settings back")
	}
}
