//go:build browser

package e2e

import (
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func (b tab) keys(keys string) {
	b.t.Helper()
	b.must(chromedp.Do(b.ctx, chromedp.KeyEvent(keys)))
	b.rendered()
}

// enter presses that key as a keyboard does. chromedp sends its character apart, even when the page has taken the key.
func (b tab) enter() {
	b.t.Helper()
	send(b, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Key: "Enter", Text: "\r"})
	send(b, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyUp", Key: "Enter"})
}

func (u user) modelFile() string {
	u.t.Helper()
	u.see("#model-file")
	return value[string](u, query("#model-file")+".value")
}

func TestEditorShowsMistakesAndSimulations(t *testing.T) {
	b := openOn(t, serve(t).url, "own")
	b.fill("#model-file", strings.Replace(drift, "= rho", "= roh", 1))
	b.read("#model-file-state", "did you mean")
	b.see("#mirror > .wrong:nth-child(7)")
	if marked, said := b.text("#mirror .underlined"), b.text("#model-file-state"); marked != "roh" || strings.Contains(said, "`") {
		t.Errorf("%q is underlined, and the page says %q", marked, said)
	}
	b.read("#obstacle", "Mend the model file")
	b.press("Simulate")
	b.read(".row:has(> #make-series:disabled)", "Mend the model file")

	b.fill("#model-file", "")
	b.read("#model-file-state", "empty")

	b.fill("#model-file", drift+"# <b>é</b>\n")
	b.see("#slider-rho")
	b.read("#mirror .key", "name")
	b.read("#mirror .comment", "# <b>é</b>")
	b.fill("#model-file", drift)
	b.upload(archSeries(t))
	b.read("#figure-bench", "Your series is drawn over them")
	picture := func() string { b.settle(); return value[string](b.user, query("#figure-bench svg")+".outerHTML") }
	before := picture()
	b.fill("#slider-rho", "100")
	b.read(".slider .value", "0.9")
	if picture() == before {
		t.Error("the simulations did not follow the slider")
	}
	b.click("#from-prior")
	b.read("#figure-bench svg", "from the prior")
	if got := string(readFile(t, b.download("Download"))); got != drift {
		t.Errorf("the download holds %q", got)
	}

	b.press("Language reference")
	b.read(".manual", "observe")
	b.click(`.manual a[href^="#manual/"]:not([href^="#manual/models"])`)
	b.until(query("#topic") + `.value !== "models"`)
	b.press("Close the manual")

	// The user's file is still there after every other model.
	b.press("New")
	b.fill("select#model", "own")
	b.fill("#model-file", drift)
	for _, name := range value[[]string](b.user, `[...document.querySelectorAll("#model optgroup option")].map(o => o.value)`) {
		b.fill("select#model", name)
		b.until(query("#figure-bench svg, #bench .message"))
		if b.has("#model-file-state .message, #bench .message") {
			t.Errorf("%s: %s %s", name, b.text("#model-file-state"), b.text("#bench .message"))
		}
	}
	b.fill("select#model", "own")
	b.until(query("#model-file") + "?.value === `" + drift + "`")
}

func TestEditorIndentsAndCompletes(t *testing.T) {
	b := openOn(t, serve(t).url, "own")
	const start = "# 😀 counts twice in a browser\nname: typed\n"
	b.fill("#model-file", start)
	b.do(`const e = ` + query("#model-file") + `; e.focus(); e.setSelectionRange(e.value.length, e.value.length)`)
	b.keys("param")
	b.read("#completions [aria-selected=true]", "parameters")
	b.screenshot("completion")
	b.enter()
	b.enter()
	b.keys("width: logu")
	b.read("#completions", "loguniform")
	b.keys(kb.Tab)
	if got := b.modelFile(); got != start+"parameters:\n  width: loguniform(" {
		t.Errorf("the editor holds %q", got)
	}
	b.keys(kb.Tab)
	b.contains("the text after Tab", b.modelFile(), "\n    width")
	b.keys(kb.Escape + kb.Tab)
	if b.has("#model-file:focus") {
		t.Error("the keyboard cannot leave the editor")
	}
}

func TestTheFormEditsTheFile(t *testing.T) {
	b := openOn(t, serve(t).url, "ricker-capacity")
	b.upload(census(t))
	b.press("Edit the model")
	// The file's example lies outside the new prior.
	b.fill("#prior-K-from", "1000")
	b.fill("#prior-K-to", "9000")
	b.until(query("#model-file") + `.value.match(/K: loguniform\(1000, 9000\) +# \w/)`)
	b.see("#infer:enabled")

	b.fill("#model-file", strings.Replace(b.modelFile(), "9000", "8000", 1))
	b.until(query("#prior-K-to") + `.value === "8000"`)
	b.press("Close the editor")
	b.read(`table[aria-label="Parameters"]`, "loguniform(1000, 8000)")
	b.see("#infer:enabled")
}
