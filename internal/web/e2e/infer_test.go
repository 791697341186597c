//go:build browser

package e2e

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/dire-go/dire/pkg/analysis"
)

func TestOfflineFitMatchesTheExactPosterior(t *testing.T) {
	lines := bytes.SplitAfter(readFile(t, realSeries(t, "dem2gbp.csv")), []byte("\n"))
	file := writeFile(t, "returns.csv", bytes.Join(lines[:101], nil))
	s := serve(t)
	b := open(t, s.url)
	b.read("#offline", "Ready to work offline")
	s.stop()
	b.reload()

	b.fill("select#model", "arch")
	b.upload(file)
	b.read("#figure-series", "100 rows")
	b.click("#fresh")
	b.fill("#method", "lfire")
	previewed := b.watch(query(`table[aria-label="Preview"]`) + " && " + query("#figure-preview-joint svg"))
	b.start()
	b.until(previewed + " || " + query(posteriorTable))
	b.screenshot("running")
	b.expect(b.posterior(), map[string]estimate{"theta1": {-0.11, 0.14}, "theta2": {0.15, 0.12}})
	if !value[bool](b.user, "Boolean("+previewed+")") {
		t.Error("no preview came before the result")
	}
	b.contains("the provenance", b.provenance(), ", 0 of them stored")
	b.contains("the joint figure", b.figureText("posterior-joint"), "exact")
	t.Log(b.provenance())

	if foreign := value[[]string](b.user, `performance.getEntriesByType("resource").map(e => e.name).filter(n => !n.startsWith(location.origin))`); len(foreign) > 0 {
		t.Errorf("the page asked another host for %v", foreign)
	}
}

// agree allows for the rounding in the page's table, and for the fused
// multiply-add that only native code uses.
func agree(t *testing.T, got map[string]estimate, want analysis.Result) {
	t.Helper()
	for _, w := range want.Parameters {
		if g := got[w.Name]; math.Abs(g.mean-w.Mean) > 0.02*w.SD || math.Abs(g.sd-w.SD) > 0.02*w.SD {
			t.Errorf("%s is %g ± %g in the page and %g ± %g on the command line", w.Name, g.mean, g.sd, w.Mean, w.SD)
		}
	}
}

func TestPageAndCommandLineAgree(t *testing.T) {
	file := archSeries(t)
	b := openOn(t, serve(t).url, "arch")
	b.upload(file)
	agree(t, b.infer(), parseResult(t, dire(t, "infer", "--model", "arch", "--json", file)))

	b.fill("#summary", "direnet")
	b.fill("#grid", "6")
	b.fill("#seed", "7")
	b.read("#result", "stale")
	b.fill("#workers", "3")
	agree(t, b.infer(), parseResult(t, dire(t, "infer", "--model", "arch", "--summary", "direnet", "--grid", "6", "--seed", "7", "--json", file)))
	b.contains("the provenance", b.provenance(), "36 fits, 0 of them stored")
	three := readFile(t, b.download("Result (JSON)"))

	b.saved("arch on arch.csv")
	b.reload()
	b.infer()
	b.contains("the provenance after a reload", b.provenance(), "36 fits, 36 of them stored")

	b.fill("#workers", "1")
	b.click("#fresh")
	b.infer()
	if one := readFile(t, b.download("Result (JSON)")); !bytes.Equal(one, three) {
		t.Error("one worker and three gave different results")
	}
}

func TestThePapersViews(t *testing.T) {
	b := openOn(t, serve(t).url, "arch")
	b.press("Use a simulated sample")
	b.fill("#method", "lfire")
	b.infer()
	b.contains("the table", b.text(posteriorTable), "Exact", "Truth")
	b.contains("the joint figure", b.figureText("posterior-joint"), "exact", "true value")

	b.do(query("#figure-posterior-joint") + ".scrollIntoView()")
	panel := value[struct{ X, Y, Theta1 float64 }](b.user, `(p => {
		const box = p.getBoundingClientRect(), [left, right] = p.dataset.x.split(" ").map(Number)
		return {x: box.x + box.width / 2, y: box.y + box.height / 2, theta1: (left + right) / 2}
	})(`+query("#figure-posterior-joint .panel")+")")
	b.must(chromedp.Do(b.ctx, chromedp.MouseEvent("mouseMoved", panel.X, panel.Y), chromedp.MouseClickXY(panel.X, panel.Y)))
	b.read(".readout", "theta1")
	b.contains("the cloud", b.figureText("posterior-cloud"), "whole prior", "boundary")
	if clicked := value[float64](b.user, "Number("+query("#theta-theta1")+".value)"); math.Abs(clicked-panel.Theta1) > 0.02 {
		t.Errorf("a click at theta1 = %g chose %g", panel.Theta1, clicked)
	}
	b.screenshot("example")
}

// dying makes the first worker of the pool ask the page for its fate, and end
// without a word in its second job if it is doomed.
const dying = `
if (self.name === "jobs 1") {
  const fate = new BroadcastChannel("fate"), receive = self.onmessage;
  const doomed = new Promise(resolve => fate.onmessage = ({data}) => resolve(data));
  fate.postMessage("born");
  let jobs = 0;
  self.onmessage = async (event) => event.data.kind === "call" && ++jobs > 1 && await doomed ? close() : receive(event);
}`

func TestDeadWorkerIsReplaced(t *testing.T) {
	b := openOn(t, withWorkerScript(t, dying), "arch")
	b.do(`window.births = 0; window.fate = new BroadcastChannel("fate")
		fate.onmessage = () => fate.postMessage(++births === 1)`)
	file := archSeries(t)
	b.upload(file)
	b.fill("#summary", "direnet")
	b.fill("#grid", "8")
	agree(t, b.infer(), parseResult(t, dire(t, "infer", "--model", "arch", "--summary", "direnet", "--grid", "8", "--json", file)))
	if births := value[int](b.user, "births"); births != 2 {
		t.Errorf("the worker was started %d times, want 2", births)
	}
}

func TestCancellingAndClosingKeepTheResultAndFinishedFits(t *testing.T) {
	url := serve(t).url
	b := openOn(t, url, "arch")
	b.upload(archSeries(t))
	before := b.infer()
	b.fill("#summary", "direnet")
	b.fill("#grid", "16")
	cancelled := b.upon(query("#status")+`?.textContent.match(/^Fitting.* left$/)`, query("#infer")+".click()")
	b.start()
	b.until(cancelled)
	if after := b.posterior(); !maps.Equal(after, before) {
		t.Errorf("cancelling changed the result from %v to %v", before, after)
	}

	// The page leaves by itself, as a closed tab would. The bar counts the fits that were missing.
	const finished = 60
	b.upon(fmt.Sprintf(`%s?.textContent.startsWith("Fitting") && %s.value >= %d`, query("#status"), query("#progress"), finished),
		"sessionStorage.missing = "+query("#progress")+".max; location.reload()")
	b.do("window.old = true")
	b.press("Infer")
	b.until("!window.old && " + query("#infer"))
	kept := 256 - value[int](b.user, "Number(sessionStorage.missing)")
	b.infer()
	var stored int
	_, err := fmt.Sscanf(value[string](b.user, query("#provenance")+`.textContent.match(/256 fits, (\d+)/)[1]`), "%d", &stored)
	b.must(err)
	t.Logf("Cancel kept %d fits, and the tab that was closed after %d more kept %d", kept, finished, stored-kept)
	// Saves are spaced, so the fits of the last moment may be missing.
	if kept == 0 || stored-kept < finished/2 || stored == 256 {
		t.Error("finished fits were lost, or the run was not interrupted")
	}
}
