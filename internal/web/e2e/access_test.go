//go:build browser

package e2e

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestWholeFlowByKeyboard(t *testing.T) {
	b := open(t, serve(t).url)
	keys := b.keys
	tabTo := func(selector string) {
		t.Helper()
		b.see(selector + ":not(:disabled)")
		for range 120 {
			if keys(kb.Tab); b.has(selector + ":focus") {
				return
			}
		}
		t.Fatalf("Tab never reached %s", selector)
	}
	tabTo("#observed")
	tabTo("#model")
	keys("MA2")
	b.until(query("#model") + `.value === "ma2"`)
	tabTo("#simulate")
	keys(kb.Enter)
	tabTo("#simulate-theta1")
	keys("-0.5")
	tabTo("#make-series")
	keys(kb.Enter)
	b.read("#series-name", "simulated-ma2")
	b.fill("#method", "lfire")
	tabTo("#infer")
	keys(kb.Enter)
	if got := b.posterior()["theta1"]; got.mean > -0.1 {
		t.Errorf("theta1 was typed as -0.5 and came out as %v", got)
	}
	if !b.has("#infer:focus") {
		t.Error("the run took the focus away")
	}
	tabTo("#export-report")
	tabTo("#method-fold > summary")
	keys(kb.Enter)
	tabTo("#show-cloud")
	keys(kb.Enter)
	b.figureText("posterior-cloud")
}

func (b tab) prefer(scheme string) {
	b.t.Helper()
	send(b, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
}

// audit checks the page as it stands on a phone in dark, and on a desktop in light. It pictures both in both.
func (b tab) audit(name string) {
	b.t.Helper()
	for _, screen := range []struct {
		width         int64
		scheme, other string
	}{{375, "dark", "light"}, {1280, "light", "dark"}} {
		b.must(chromedp.Do(b.ctx, chromedp.EmulateViewport(screen.width, 800)))
		b.do("await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))") // the figures learn their width
		b.settle()
		for _, scheme := range []string{screen.other, screen.scheme} {
			b.prefer(scheme)
			b.screenshot(fmt.Sprint(name, "-", screen.width, "-", scheme))
		}
		if width := value[int64](b.user, "document.documentElement.scrollWidth"); width > screen.width {
			b.t.Errorf("%s is %d px wide on a screen of %d", name, width, screen.width)
		}
		if value[bool](b.user, "Boolean((e => e && e.scrollWidth > e.clientWidth)("+query(posteriorTable+", #model-file")+"?.parentElement))") {
			b.t.Errorf("%s is cut off on a screen of %d", name, screen.width)
		}
		for _, violation := range value[[]string](b.user, `axe.run({resultTypes: ["violations"]}).then(r => r.violations.map(v => v.impact + " " + v.id + ": " + v.nodes[0].html))`) {
			b.t.Errorf("%s in %s: %s", name, screen.scheme, violation)
		}
	}
}

func TestAccessibleOnEveryScreen(t *testing.T) {
	b := newTab(t)
	b.beforeLoad(string(readFile(t, "node_modules/axe-core/axe.min.js")))
	b.visit(serve(t).url)
	b.audit("opening")

	b.upload(outbreak(t))
	b.see("#suggestions")
	b.audit("file-first")

	b.fill("select#model", "sir")
	b.fill("#method", "exact")
	b.infer()
	b.press("Keep this result to compare")
	b.fill("#prior-gamma-from", "0.05")
	b.read("#result", "stale")
	b.infer()
	b.see("#model-verdict")
	b.audit("result")
	b.must(chromedp.Do(b.ctx, chromedp.EmulateViewport(375, 800)))
	if !value[bool](b.user, "new Set([..."+query(posteriorTable)+".tBodies[0].rows].map(r => [...r.cells].map(c => c.offsetLeft).join())).size === 1") {
		t.Error("on a phone the table's columns differ from row to row")
	}

	b.press("New")
	b.fill("select#model", "arch")
	b.press("Use a simulated sample")
	b.fill("#method", "lfire")
	b.infer()
	b.unfold("#method-fold")
	for _, label := range []string{"Analyses", "Simulate", "Link", "Show how one fit works"} {
		b.press(label)
	}
	b.figureText("posterior-cloud")
	b.do(`document.querySelectorAll("details").forEach(d => d.open = true)`)
	b.audit("everything")

	b.press("Analyses")
	b.press("New")
	b.fill("select#model", "own")
	b.figureText("bench")
	b.fill("#model-file", strings.Replace(b.modelFile(), "= rho", "= roh", 1))
	b.see("#model-file-state .error")
	b.audit("editor")
	b.press("Manual")
	b.see(".manual table")
	b.audit("manual")
}
