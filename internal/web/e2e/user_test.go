//go:build browser

package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"
)

// patience is how long anything may take on a busy machine.
const patience = 5 * time.Minute

// A driver is what these tests need of any browser.
type driver interface {
	navigate(url string) error
	// evaluate returns an expression's value, or its promise's, as JSON.
	evaluate(expression string) ([]byte, error)
	setFiles(selector string, paths []string) error
}

// A user works the page through a driver, and fails the test when that fails.
type user struct {
	t *testing.T
	driver
}

func (u user) must(err error) {
	u.t.Helper()
	if err != nil {
		u.t.Fatal(err)
	}
}

func value[T any](u user, expression string) T {
	u.t.Helper()
	text, err := u.evaluate(expression)
	u.must(err)
	var v T
	u.must(json.Unmarshal(text, &v))
	return v
}

func (u user) do(statements string) {
	u.t.Helper()
	value[bool](u, "(async () => {"+statements+"; return true})()")
}

func query(selector string) string { return fmt.Sprintf("document.querySelector(%q)", selector) }

func (u user) until(condition string) {
	u.t.Helper()
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(100 * time.Millisecond) {
		// A page that is loading gives an error, and is asked again.
		if text, _ := u.evaluate("Boolean(" + condition + ")"); string(text) == "true" {
			return
		}
		if u.t.Failed() && time.Until(deadline) < patience*9/10 {
			break // the page may have stopped
		}
	}
	u.t.Fatalf("waited in vain for %s; the page says:\n%s", condition, strings.Join(strings.Fields(u.text("body")), " "))
}

func (u user) see(selector string) {
	u.t.Helper()
	u.until(query(selector))
}

func (u user) has(selector string) bool {
	u.t.Helper()
	return value[bool](u, "Boolean("+query(selector)+")")
}

func (u user) read(selector, text string) {
	u.t.Helper()
	u.until(fmt.Sprintf("%s?.textContent.includes(%q)", query(selector), text))
}

func (u user) text(selector string) string {
	u.t.Helper()
	return value[string](u, query(selector)+"?.innerText ?? ''")
}

func (u user) visit(url string) {
	u.t.Helper()
	u.must(u.navigate(url))
	u.see(`select#model`)
}

func (u user) reload() {
	u.t.Helper()
	u.do("window.old = true; setTimeout(() => location.reload())")
	u.until("!window.old && " + query("select#model"))
}

// rendered waits until the page has answered the last event.
func (u user) rendered() {
	u.t.Helper()
	u.do("await new Promise(done => setTimeout(done, 60))")
}

// settle waits until every figure is drawn.
func (u user) settle() {
	u.t.Helper()
	u.rendered()
	u.until("!" + query(`[aria-busy="true"]`))
}

func (u user) click(selector string) {
	u.t.Helper()
	u.until(fmt.Sprintf("(e => e && !e.disabled && (e.click(), true))(%s)", query(selector)))
	u.rendered()
}

// press clicks the button that has a label.
func (u user) press(label string) {
	u.t.Helper()
	u.until(fmt.Sprintf(`(e => e && (e.click(), true))([...document.querySelectorAll("button:enabled")].find(b => (b.ariaLabel ?? b.textContent) === %q))`, label))
	u.rendered()
}

// fill sets a field, a select or the editor.
func (u user) fill(selector, text string) {
	u.t.Helper()
	quoted, err := json.Marshal(text)
	u.must(err)
	u.until(fmt.Sprintf(`(e => e && (e.value = %[1]s, e.value === %[1]s))(%[2]s)`, quoted, query(selector)))
	u.do(fmt.Sprintf(`const e = %s; e.value = %s; for (const kind of ["input", "change"]) e.dispatchEvent(new Event(kind, {bubbles: true}))`, query(selector), quoted))
	u.rendered()
}

func (u user) pick(selector string, paths ...string) {
	u.t.Helper()
	u.see(selector)
	u.must(u.setFiles(selector, paths))
	u.rendered()
}

// upload gives the page series, and waits until it has taken or refused them.
func (u user) upload(paths ...string) {
	u.t.Helper()
	u.pick(`input[aria-label="Observed series"]`, paths...)
	u.until(query("#obstacle") + `.textContent !== "Reading the series…"`)
}

const (
	posteriorTable = `table[aria-label="Posterior"]`
	runFailure     = "#answers > .stack > .message.error"
)

type estimate struct{ mean, sd float64 }

// infer presses Infer and returns the posterior.
func (u user) infer() map[string]estimate {
	u.t.Helper()
	u.start()
	return u.posterior()
}

// start presses Infer and waits until the run has begun, or even ended.
func (u user) start() {
	u.t.Helper()
	began := u.watch(query("#infer") + `.textContent === "Cancel" || ` + query(runFailure))
	u.press("Infer")
	u.until(began)
}

// watch returns an expression that is true once a condition has held, however briefly.
func (u user) watch(condition string) string { return u.upon(condition, "") }

// upon is watch with statements to run at that moment, which a test on a busy machine would miss.
func (u user) upon(condition, statements string) string {
	u.t.Helper()
	flag := fmt.Sprint("window.seen", rand.Uint32())
	u.do(fmt.Sprintf(`new MutationObserver((_, observer) => { if (%s) { %s = true; observer.disconnect(); %s } })
		.observe(document.body, {childList: true, subtree: true, characterData: true, attributes: true})`, condition, flag, statements))
	return flag
}

// saved waits until the analysis is in the browser's storage, under a title.
func (u user) saved(title string) {
	u.t.Helper()
	u.press("Analyses")
	u.read(savedAnalyses+` [aria-current="true"]`, title)
	u.press("Analyses")
}

// link returns the address that the form offers.
func (u user) link() string {
	u.t.Helper()
	u.until(query("#link") + "?.value")
	return value[string](u, query("#link")+".value")
}

func (u user) number(text string) float64 {
	u.t.Helper()
	number, err := strconv.ParseFloat(text, 64)
	u.must(err)
	return number
}

// posterior waits for the run to end and reads its table.
func (u user) posterior() map[string]estimate {
	u.t.Helper()
	u.until(query("#infer") + `?.textContent === "Infer" && ` + query(posteriorTable+", "+runFailure))
	if u.has(runFailure) {
		u.t.Fatalf("the run failed: %s", u.text(runFailure))
	}
	return u.estimates()
}

func (u user) estimates() map[string]estimate {
	u.t.Helper()
	estimates := map[string]estimate{}
	for _, row := range u.cells(posteriorTable) {
		estimates[row[0]] = estimate{u.number(row[1]), u.number(row[2])}
	}
	return estimates
}

// expect holds a posterior to the exact one: the mean within one exact SD, and
// the SD within a factor of 1.6.
func (u user) expect(got, exact map[string]estimate) {
	u.t.Helper()
	for name, want := range exact {
		e := got[name]
		u.t.Logf("%s: %g ± %g, exact %g ± %g", name, e.mean, e.sd, want.mean, want.sd)
		if math.Abs(e.mean-want.mean) > want.sd || e.sd > 1.6*want.sd || e.sd < want.sd/1.6 {
			u.t.Errorf("%s is too far from the exact posterior", name)
		}
	}
}

func (u user) contains(what, text string, parts ...string) {
	u.t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			u.t.Errorf("%s lacks %q: %.600s", what, part, text)
		}
	}
}

func (u user) provenance() string {
	u.t.Helper()
	return value[string](u, query("#provenance")+".textContent")
}

func (u user) unfold(selector string) {
	u.t.Helper()
	u.until("(e => e && (e.open = true))(" + query(selector) + ")")
	u.rendered()
}

// figureText returns the labels of a figure, once it is drawn.
func (u user) figureText(name string) string {
	u.t.Helper()
	if name == "posterior-joint" || name == "posterior-predictive" {
		u.unfold("#method-fold")
	}
	u.see("#figure-" + name + " svg")
	u.settle()
	return value[string](u, query("#figure-"+name+" svg")+".textContent")
}
