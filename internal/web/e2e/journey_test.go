//go:build browser

package e2e

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

const forecastTable = `table[aria-label="Forecast"]`

// outbreak writes twelve days of a made-up outbreak, from 1 March 2024, under a name that no model uses.
func outbreak(t *testing.T) string {
	t.Helper()
	text := "report date,pupils off sick\n"
	for day, count := range []int{4, 11, 31, 88, 205, 291, 268, 214, 152, 101, 63, 41} {
		text += fmt.Sprintf("%s,%d\n", time.Date(2024, 3, 1+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly), count)
	}
	return writeFile(t, "school.csv", []byte(text))
}

func (u user) cells(table string) [][]string {
	u.t.Helper()
	u.see(table)
	return value[[][]string](u, "[..."+query(table)+".tBodies[0].rows].map(r => [...r.cells].map(c => c.textContent))")
}

func TestOutbreakGivesR0AndADatedForecast(t *testing.T) {
	file := outbreak(t)
	b := openOn(t, serve(t).url, "sir")
	b.upload(file)
	b.read("#extent", "12 rows, 2024-03-01 to 2024-03-12")
	b.read("#constants", "763")
	if b.see("#suggestions"); b.has(`#suggestions [data-model="sir"]`) {
		t.Error("the chosen model is offered among the others")
	}
	got := b.infer()
	t.Log(got, b.provenance())
	if r0, ratio := got["R0"], got["beta"].mean/got["gamma"].mean; r0.mean < 2.5 || r0.mean > 7 || math.Abs(r0.mean-ratio) > 0.5*r0.sd {
		t.Errorf("R0 is %v, and beta over gamma %g", r0, ratio)
	}
	b.read("#verified", "by an exact method")
	if first := b.cells(forecastTable)[0]; first[0] != "2024-03-13" || b.number(first[1]) < 10 || b.number(first[1]) > 41 || strings.Contains(first[3], ".") {
		t.Errorf("after 63 and 41 cases the forecast starts with %v", first)
	}
	b.contains("the fit", b.figureText("posterior-fit"), "pupils off sick", "2024-03", "forecast")
	b.contains("the hidden states", b.figureText("posterior-states"), "S", "I")
	b.contains("the densities", b.figureText("posterior-marginals"), "prior", "R0")
	b.do("scrollTo(0, 0)")
	if !value[bool](b.user, `["#model", "#infer", "#verdict", "#figure-posterior-fit"].every(s => document.querySelector(s).getBoundingClientRect().bottom <= innerHeight)`) {
		t.Error("the model, Infer, the verdict and the fit are not on the screen together")
	}
	b.screenshot("outbreak")

	// The pointer, wherever it stands, gives the nearest datum.
	at := value[struct{ X, Y float64 }](b.user, `(box => ({x: box.x + 2, y: box.y + 5}))(`+query("#figure-posterior-fit .panel")+".getBoundingClientRect())")
	b.must(chromedp.Do(b.ctx, chromedp.MouseEvent("mouseMoved", at.X, at.Y)))
	b.read(".readout", "2024-03-01")

	b.fill("#horizon", "20")
	b.read(forecastTable, "2024-04-01")
	if rows := len(b.cells(forecastTable)); rows != 20 || b.estimates()["R0"] != got["R0"] || b.has("#result.stale") {
		t.Errorf("a horizon of 20 gave %d rows and %v", rows, b.estimates())
	}
	b.contains("the forecast's file", string(readFile(t, b.download("Forecast (CSV)"))), "time,column,mean", "2024-04-01")
	b.contains("the states' file", string(readFile(t, b.download("Hidden states (CSV)"))), "time,variable,mean", "2024-03-05,S")

	// A link keeps the dates and the series' name.
	b.press("Link")
	b.click("#share-series")
	b.do("location.href = " + fmt.Sprintf("%q", b.link()))
	b.until("!" + query("#result"))
	b.read("#series-name", "school.csv")
	b.read("#extent", "12 rows, 2024-03-01 to 2024-03-12")
}

func TestFirstVisitShowsAnOutbreakInOneClick(t *testing.T) {
	b := open(t, serve(t).url)
	b.read("#obstacle", "Give a series first")
	b.contains("the gallery", b.text("#gallery"), "simulated")
	if pictures, options := value[int](b.user, `document.querySelectorAll("#gallery .tile:has(path[d])").length`),
		value[int](b.user, `document.querySelectorAll("#model optgroup option").length`); pictures != options || options < 12 {
		t.Errorf("%d of %d models have a picture", pictures, options)
	}
	b.press("Show an outbreak, fitted")
	b.read(posteriorTable, "R0")
	b.read("#example-note", "known parameters")
	b.read("#extent", "Simulated")
	b.click("#terms summary")
	explained := strings.ToLower(b.text("#terms"))
	for _, title := range value[[]string](b.user, "[..."+query(posteriorTable)+".rows[0].cells].slice(1).map(c => c.textContent)") {
		b.contains("the notes under the table", explained, strings.ToLower(strings.TrimPrefix(title, "95% ")))
	}
	for _, row := range b.cells(posteriorTable)[:2] {
		if math.Abs(b.number(row[1])-b.number(row[len(row)-1])) > 3.5*b.number(row[2]) {
			t.Errorf("the truth was not found: %v", row)
		}
	}
}

// census writes a made-up count of some thousand animals that is pulled back to 3,000.
func census(t *testing.T) string {
	t.Helper()
	random, size, text := rand.New(rand.NewPCG(1, 2)), 2500.0, "year,birds\n"
	for year := 1990; year < 2024; year++ {
		size *= math.Exp(0.7*(1-size/3000) + 0.2*random.NormFloat64())
		text += fmt.Sprintf("%d,%.0f\n", year, size+math.Sqrt(size)*random.NormFloat64())
	}
	return writeFile(t, "census.csv", []byte(text))
}

func TestAFileComesFirstAndIsSuggestedAModel(t *testing.T) {
	b := open(t, serve(t).url)
	b.upload(census(t))
	b.read("#obstacle", "Choose a model first")
	b.read("#figure-series", "34 rows")
	const tile = `#suggestions .tile[data-model="ricker-capacity"]`
	b.read(tile, "scaled to your series")
	b.screenshot("suggestions")

	// The obvious choice does not fit, and the page says what to try next.
	b.fill("select#model", "ricker")
	b.infer()
	b.see("#verdict.error")
	b.see("#forecast-note")
	b.read("#suggestions", "Models to try next")
	b.click(tile)
	b.read("#scaled", "scaled to this series")
	b.fill("#method", "exact")
	if k := b.infer()["K"]; math.Abs(k.mean-3000) > 3*k.sd || k.sd > 500 {
		t.Errorf("K is %v", k)
	}
	b.contains("the rivals", b.text("#rivals"), "Do not trust", "K")
}

const (
	flat = `name: flat
title: A flat line
parameters:
  level: normal(0, 5)
  sigma: loguniform(0.1, 5)
observe:
  y: normal(level, sigma)
`
	sloped = `name: sloped
title: A sloping line
parameters:
  level: normal(0, 5)
  slope: normal(0, 1)
  sigma: loguniform(0.1, 5)
observe:
  y: normal(level + slope * t, sigma)
`
)

func TestTwoModelsStandSideBySide(t *testing.T) {
	model := writeFile(t, "sloped.yaml", []byte(sloped))
	b := openOn(t, serve(t).url, "own")
	b.upload(simulated(t, "rise.csv", "--model", model, "--theta", "1,0.1,0.5", "--length", "30"))
	b.fill("#model-file", flat)
	b.fill("#method", "exact")
	first := b.infer()
	b.fill("#model-file", sloped)
	b.read("#priors", "slope")
	second := b.infer()
	b.press("Close the editor")

	b.read("#model-verdict", "A sloping line")
	compared := b.cells(`table[aria-label="Models compared"]`)
	if len(compared) != 2 || compared[0][0] != "A flat line" || compared[1][1] != "over 99.9%" {
		t.Errorf("the comparison is %v", compared)
	}
	b.figureText("rival-0")
	b.figureText("rival-1")
	if !value[bool](b.user, `(([a, b]) => a.offsetTop === b.offsetTop && a.offsetLeft < b.offsetLeft)(document.querySelectorAll(".rival"))`) {
		t.Error("the two results are not side by side")
	}
	b.screenshot("rivals")
	b.contains("the comparison's report", string(readFile(t, b.download("Comparison report (HTML)"))), "A flat line", "A sloping line")

	b.press("Go back to A flat line")
	b.read("#answer h2", "A flat line")
	b.saved("flat on rise.csv")
	b.reload()
	if got := b.posterior(); got["level"] != first["level"] || got["level"] == second["level"] || b.has("#result.stale") {
		t.Errorf("going back gave %v, and the first result was %v", got, first)
	}
	b.see("#model-verdict")
	b.press("Remove A sloping line")
	b.until("!" + query("#rivals"))
}

const dosed = `name: dosed
time: hour
inputs: [dose]
parameters:
  rate: uniform(0.05, 1)
  sigma: loguniform(0.05, 1)
observe:
  level: normal(dose * exp(-rate * t), sigma)
`

// trial writes a long table of six subjects, each with a dose and uneven times of their own, at a rate of 0.3.
func trial(t *testing.T) string {
	t.Helper()
	random, text := rand.New(rand.NewPCG(3, 4)), "subject,hour,dose,level\n"
	for subject, name := range []string{"ash", "birch", "cedar", "elm", "fir", "oak"} {
		hour, dose := 0.0, 5.25+float64(subject)
		for range 10 + subject%2 {
			hour += 0.25 * float64(1+random.IntN(4))
			text += fmt.Sprintf("%s,%g,%g,%.4f\n", name, hour, dose, dose*math.Exp(-0.3*hour)+0.2*random.NormFloat64())
		}
	}
	return writeFile(t, "trial.csv", []byte(text))
}

func TestReplicatesFromALongTable(t *testing.T) {
	file := trial(t)
	b := openOn(t, serve(t).url, "own")
	b.fill("#model-file", dosed)
	b.read("#priors", "rate")
	b.press("Close the editor")
	b.upload(file)
	b.read("#reading-state", "told apart by “subject”")
	b.read("#obstacle", "Settle how the series is read")
	b.fill("#method", "exact")

	b.fill("#read-group-1", "1")
	b.read("#extent", "11 rows")
	one := b.infer()["rate"]

	b.fill("#read-group-1", "all")
	b.read("#series-name", "trial.csv · ash")
	b.click("#together")
	b.read("#extent", "63 rows in 6 series")
	got := b.infer()
	if rate := got["rate"]; math.Abs(rate.mean-0.3) > 3.5*rate.sd || rate.sd > 0.6*one.sd {
		t.Errorf("six subjects give a rate of %v, and one %v", rate, one)
	}
	b.contains("the fit", b.figureText("posterior-fit"), "ash", "oak", "hour")
	b.read("#forecast-note", "holds dose unchanged")
	if first := b.cells(forecastTable)[0]; first[len(first)-1] != "ash" {
		t.Errorf("the forecast starts with %v", first)
	}
	b.screenshot("replicates")
	model := writeFile(t, "dosed.yaml", []byte(dosed))
	agree(t, got, parseResult(t, dire(t, "infer", "--model", model, "--method", "exact", "--by", "subject", "--together", "--json", file)))

	// The times, the inputs and the switch survive a reload, a project file and a link.
	b.saved("dosed on trial.csv")
	b.reload()
	b.read("#extent", "63 rows in 6 series")
	project := b.download("Project file")
	b.press("Link")
	b.click("#share-series")
	link := b.link()
	b.press("New")
	b.upload(project)
	if again := b.posterior(); again["rate"] != got["rate"] || b.has("#result.stale") || !b.has("#together:checked") {
		t.Errorf("the project came back with %v", again)
	}
	b.press("New")
	b.do(fmt.Sprintf("location.href = %q", link))
	b.read("#extent", "63 rows in 6 series")
	if again := b.infer(); again["rate"] != got["rate"] {
		t.Errorf("the link gave %v, and its sender had %v", again, got)
	}

	b.click("#together")
	b.read("label[for=shown]", "of 6 series")
	b.infer()
	b.contains("the table of the single series", string(readFile(t, b.download("Table (CSV)"))), "\nash,rate,", "\noak,rate,")
}
