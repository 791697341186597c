//go:build browser

package e2e

import (
	"fmt"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestWholeFlowByKeyboard(t *testing.T) {
	b := open(t, serve(t).url)
	keys := func(keys string) {
		t.Helper()
		b.must(chromedp.Do(b.ctx, chromedp.KeyEvent(keys)))
		b.rendered()
	}
	tabTo := func(selector string) {
		t.Helper()
		b.see(selector + ":enabled")
		for range 80 {
			if keys(kb.Tab); b.has(selector + ":focus") {
				return
			}
		}
		t.Fatalf("Tab never reached %s", selector)
	}
	tabTo("#model")
	keys(kb.ArrowDown)
	tabTo("#observed")
	tabTo("#simulate")
	keys(kb.Enter)
	tabTo("#simulate-theta1")
	keys("-0.5")
	tabTo("#make-series")
	keys(kb.Enter)
	b.read("#series-name", "simulated-ma2")
	tabTo("#infer")
	keys(kb.Enter)
	if got := b.posterior()["theta1"]; got.mean > -0.1 {
		t.Errorf("theta1 was typed as -0.5 and came out as %v", got)
	}
	if !b.has("#infer:focus") {
		t.Error("the run took the focus away")
	}
	tabTo("#show-cloud")
	keys(kb.Enter)
	b.figureText("posterior-cloud")
	tabTo("#export-report")
}

// audit checks the page as it stands on a desktop in light, and on a phone in dark.
func (b tab) audit(name string) {
	b.t.Helper()
	for _, screen := range []struct {
		width  int64
		scheme string
	}{{1200, "light"}, {375, "dark"}} {
		send(b, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
			Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: screen.scheme}},
		})
		b.must(chromedp.Do(b.ctx, chromedp.EmulateViewport(screen.width, 800)))
		b.do("await new Promise(done => setTimeout(done, 400))") // go-app waits for a resize to end
		b.settle()
		b.screenshot(fmt.Sprint(name, "-", screen.scheme))
		if width := value[int64](b.user, "document.documentElement.scrollWidth"); width > screen.width {
			b.t.Errorf("%s is %d px wide on a screen of %d", name, width, screen.width)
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

	b.press("Show a worked example")
	b.posterior()
	for _, label := range []string{"Analyses", "Simulate", "Link", "Show how one fit works"} {
		b.press(label)
	}
	b.figureText("posterior-cloud")
	b.do(`document.querySelectorAll("details").forEach(d => d.open = true)`)
	b.audit("everything")
	if value[bool](b.user, "(e => e.scrollWidth > e.clientWidth)("+query(posteriorTable)+".parentElement)") {
		t.Error("a phone cuts the posterior's table off")
	}

	b.press("New")
	b.fill("select#model", "own")
	b.figureText("prior")
	b.fill("#model-file", "name: broken\nparameters: 3\n")
	b.see("#model-file-state .error")
	b.audit("editor")
	if value[bool](b.user, query("#gallery")+".getBoundingClientRect().right > "+query("#model-step")+".getBoundingClientRect().right") {
		t.Error("on a phone the gallery sticks out of its card")
	}
}
