//go:build browser

package e2e

import (
	"bytes"
	"maps"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/storage/project"
)

func openProject(t *testing.T, path string) *project.File {
	t.Helper()
	file, err := project.Decode(readFile(t, path))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestExports(t *testing.T) {
	b := openOn(t, serve(t).url, "arch")
	b.upload(archSeries(t))
	got := b.infer()
	agree(t, got, parseResult(t, readFile(t, b.download("Result (JSON)"))))
	b.figureText("posterior-joint")
	for label, parts := range map[string][]string{
		"Report (HTML)":           {"<svg", "dire infer", "arch.csv"},
		"Table (CSV)":             {"mean", "theta2"},
		"Draws (CSV)":             {".draw", "theta2"},
		"SVG of the joint figure": {"<svg", "theta2"},
		"PNG of the joint figure": {"\x89PNG"},
		"PDF of the joint figure": {"%PDF-"},
	} {
		b.contains(label, string(readFile(t, b.download(label))), parts...)
	}

	path := b.download("Project file")
	agree(t, got, parseResult(t, dire(t, "infer", "--json", path)))
	b.press("New")
	b.upload(path)
	if !maps.Equal(b.posterior(), got) || b.has("#result.stale") {
		t.Error("the project file did not bring the result back")
	}
	b.fill("#seed", "2")
	b.read("#export-scope", "stale result")
	if file := openProject(t, b.download("Project file")); file.Result != nil || file.Settings.Seed != 2 || file.Series.Rows() != 100 {
		t.Error("the project of a stale result should have the new seed, the series and no result")
	}
	b.press("Analyses")
	b.pick("#open-project", writeFile(t, "cut.dire", readFile(t, path)[:500]))
	b.read("#notice-failure", "damaged")
}

func TestLinkCarriesTheSeriesOnlyIfAsked(t *testing.T) {
	url := serve(t).url
	b := open(t, url)
	b.fill("select#model", "ma2")
	b.upload(simulated(t, "ma2.csv", "--model", "ma2", "--theta", "0.6,0.2"))
	b.fill("#summary", "direnet")
	b.fill("#grid", "5")
	want := b.infer()
	draws := readFile(t, b.download("Draws (CSV)"))
	b.press("Link")
	link := func(unlike string) string {
		b.until(query("#link") + ".value && " + query("#link") + ".value !== '" + unlike + "'")
		return value[string](b.user, query("#link")+".value")
	}
	bare := link("")
	b.click("#share-series")
	full := link(bare)
	if !strings.HasPrefix(full, url+"#") {
		t.Fatalf("the link is %s", full)
	}
	b.close()

	b = open(t, bare)
	b.until(query("select#model") + `.value === "ma2" && ` + query("#grid") + `?.value === "5"`)
	b.read("#obstacle", "Give a series first")
	b.press("Analyses")
	b.press("Make a link")
	if again := link(""); again != bare {
		t.Errorf("without a series the link is %s, and its sender's was %s", again, bare)
	}
	b.do("location.href = '" + full[:len(full)-20] + "'")
	b.read("#notice-failure", "cut short")
	b.do("location.href = '" + full + "'")
	b.read("#series-name", "ma2.csv")
	if got := b.infer(); !maps.Equal(got, want) || !bytes.Equal(readFile(t, b.download("Draws (CSV)")), draws) {
		t.Errorf("the link gave %v, and its sender had %v", got, want)
	}
}
