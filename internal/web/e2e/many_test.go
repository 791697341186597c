//go:build browser

package e2e

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const comparisonTable = `table[aria-label="Comparison"]`

func TestManySeriesAreComparedAndNoneIsDropped(t *testing.T) {
	falling := simulated(t, "falling.csv", "--model", "arch", "--theta", "-0.7,0.3")
	b := openOn(t, serve(t).url, "arch")
	b.upload(
		falling,
		simulated(t, "rising.csv", "--model", "arch", "--theta", "0.7,0.3"),
		// It has the first one's name, and waits for a choice of column.
		writeFile(t, "falling.csv", []byte("a,b\n"+strings.Repeat("0.5,0.1\n-0.25,0.3\n0.1,-0.7\n", 9))),
	)
	b.press("Infer")
	b.see(comparisonTable)
	first := b.estimates()
	b.contains("the comparison", b.text(comparisonTable), "Passed", "No result")
	b.contains("the interval figure", b.figureText("intervals"), "falling.csv", "rising.csv")
	b.read("#export-scope", "2 of the 3 series")
	b.press("Link")
	b.read("label:has(#share-series)", "one of the 3")
	b.screenshot("many")
	b.press("rising.csv")
	b.read("#provenance", "rising.csv")
	if second := b.estimates(); first["theta1"].mean > -0.4 || second["theta1"].mean < 0.4 {
		t.Errorf("the series gave %v and %v", first, second)
	}
	b.contains("the table", string(readFile(t, b.download("Table (CSV)"))), "falling.csv", "rising.csv")

	compared := b.text(comparisonTable)
	same := func(after string) {
		t.Helper()
		b.see(comparisonTable)
		if got := b.text(comparisonTable); got != compared {
			t.Errorf("after %s the comparison is\n%s\nand it was\n%s", after, got, compared)
		}
	}
	b.saved("arch on 3 series")
	b.reload()
	same("a reload")
	archive := b.download("Project files (ZIP)")
	b.press("New")
	b.upload(archive)
	same("opening the archive")

	folder := t.TempDir()
	members, err := zip.OpenReader(archive)
	b.must(err)
	defer members.Close()
	b.must(os.CopyFS(folder, members))
	paths := []string{filepath.Join(folder, "falling.csv.dire"), filepath.Join(folder, "rising.csv.dire"), filepath.Join(folder, "falling.csv (2).dire")}
	line, _, _ := bytes.Cut(dire(t, "export", "--json", archive), []byte("\n"))
	agree(t, first, parseResult(t, line))
	b.press("New")
	b.upload(paths...)
	same("opening its files")

	b.upload(writeFile(t, "cut.zip", readFile(t, archive)[:2000]))
	b.read("#notice-failure", "cut.zip: the archive is cut short")
	b.upload(paths[0], falling)
	b.read("#notice-failure", "falling.csv: this is not a DIRE project")
	same("two refusals")

	// The exports stay at hand while a series without a result is shown.
	b.fill("#shown", "2")
	b.read("#reading-state .message.warning", "choose")
	b.contains("the table", string(readFile(t, b.download("Table (CSV)"))), "rising.csv")
}

func TestColumnsBecomeSeriesAndSurviveTheArchive(t *testing.T) {
	b := openOn(t, serve(t).url, "arch")
	b.upload(writeFile(t, "sites.csv", []byte("north,south/east\n"+strings.Repeat("0.5,0.1\n-0.25,0.3\n0.1,-0.7\n", 9))))
	b.press("Take each column as a series")
	b.press("Analyses")
	archive := b.download("Download the project")
	b.press("Remove this one")
	b.read("#series-name", "sites.csv · south/east")
	b.press("New")
	b.pick("#open-project", archive)
	b.read("#series-name", "sites.csv · north")
	b.fill("#shown", "1")
	b.read("#series-name", "sites.csv · south_east")
	b.read(".sample .taken", "south/east")
}
