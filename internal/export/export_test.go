package export

import (
	"bytes"
	"encoding/base64"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/series"
)

func sample(t *testing.T) *Analysis {
	t.Helper()
	data, err := os.ReadFile("../storage/project/testdata/format1.dire")
	if err != nil {
		t.Fatal(err)
	}
	file, err := project.Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	return &Analysis{File: *file}
}

func mustMake(t *testing.T) func([]byte, error) string {
	return func(data []byte, err error) string {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
}

func TestRReadsTheDraws(t *testing.T) {
	if exec.Command("Rscript", "-e", "library(posterior)").Run() != nil {
		t.Skip("needs R with its posterior package (Debian: r-cran-posterior)")
	}
	path := filepath.Join(t.TempDir(), "draws.csv")
	if err := os.WriteFile(path, []byte(mustMake(t)(sample(t).Draws())), 0o600); err != nil {
		t.Fatal(err)
	}
	const script = `library(posterior); d <- as_draws_df(read.csv(commandArgs(TRUE))); cat(variables(d), ndraws(d), nchains(d), round(mean(d$theta2), 1))`
	if got := mustMake(t)(exec.Command("Rscript", "-e", script, path).Output()); got != "theta1 theta2 4000 1 0.5" {
		t.Errorf("R read %q", got)
	}
}

func TestTableKeepsFormulasAsText(t *testing.T) {
	plain, formula := sample(t), sample(t)
	formula.Name, formula.Result.Parameters[0].Name = "=1+1;=2", "@a"
	formula.Result.Parameters[0].Mean, formula.Result.Parameters[0].MonteCarloError = -0.25, 0.01
	formula.Result.Warnings = []analysis.Warning{{Code: "mismatch"}, {Code: "prior-edge"}}
	records, err := csv.NewReader(strings.NewReader(mustMake(t)(Table(plain, formula)))).ReadAll()
	if err != nil || len(records) != 5 {
		t.Fatalf("%q, %v", records, err)
	}
	for row, want := range map[int]string{
		2: "Pond|theta2|0.5|0.2|0.5|0.2|0.8|NA|",
		3: "'=1+1,=2|'@a|-0.25|0.1|0.25|0.1|0.4|0.01|mismatch prior-edge",
	} {
		if got := strings.Join(records[row], "|"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAShellReadsTheCommandBack(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs a POSIX shell")
	}
	a := sample(t)
	a.Source.Name = "-it's $HOME `date` *.csv"
	a.Source.Options = series.Options{Sheet: "a\nb", Columns: []string{"Close, adjusted", "é"}, Rows: series.Range{To: 9}}
	got := strings.Split(mustMake(t)(exec.Command("sh", "-c", `printf '%s|' `+line(a.command(), posixQuoted)).Output()), "|")
	want := []string{
		"dire", "infer", "--model", "arch", "--prior", "theta1=0,1", "--set", "alpha=0.3",
		"--method", "lfire", // the sample is from before verification was the default
		"--seed", strconv.FormatUint(a.Settings.Seed, 10),
		"--sheet", "a\nb", "--columns", `"Close, adjusted",é`, "--rows", ":9", "--", a.Source.Name, "",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestReportStandsAloneAndKeepsTextAsText(t *testing.T) {
	const markup = `"><blink>`
	a := sample(t)
	a.Name, a.Source.Name, a.Source.Notes, a.Settings.ModelFile = markup, markup, []string{markup}, markup
	a.Series.Columns[0], a.Result.Parameters[0].Name, a.Result.Model, a.Result.Version = markup, markup, markup, markup
	a.Description = analysis.Description{About: markup, Parameters: []analysis.Parameter{{Name: markup, Prior: markup}}}
	a.Result.Warnings = []analysis.Warning{{Code: "other", Message: "a further warning " + markup}}
	a.Result.Checks = &analysis.Checks{Trust: markup, Verdict: markup, Findings: []diagnose.Finding{{Found: "a finding " + markup}}}

	for _, analyses := range [][]*Analysis{{a}, {a, a}} {
		page := mustMake(t)(Report(analyses...))
		if strings.Contains(page, "<blink") || strings.Contains(page, "%!") {
			t.Error("text became markup")
		}
		for _, link := range regexp.MustCompile(`(?:src|href)="(.{5})`).FindAllStringSubmatch(page, -1) {
			if link[1] != "data:" && !strings.HasPrefix(link[1], "#") {
				t.Errorf("the report refers to %s", link[1])
			}
		}
		var values bytes.Buffer
		if err := a.Series.WriteCSV(&values); err != nil {
			t.Fatal(err)
		}
		for _, want := range []string{
			"<td>0.20\u00a0to\u00a00.80</td>", "18446744073709551615", "a further warning", "a finding", "arXiv:1810.09899",
			"dire infer --model model.yaml", "<svg", base64.StdEncoding.EncodeToString(values.Bytes()),
		} {
			if !strings.Contains(page, want) {
				t.Errorf("the report lacks %q", want)
			}
		}
	}
}

func TestReportsFilesRepeatTheAnalysis(t *testing.T) {
	a := sample(t)
	// Read by their own names, these columns would change places.
	a.Series = series.Series{Columns: []string{"predators", "prey"}, Values: [][]float64{{5, 7, 6}, {1, 9, 2}}}
	a.Description.Columns, a.Source.Name = []string{"prey", "predators"}, "pelts.xlsx"
	page := mustMake(t)(Report(a))
	encoded := regexp.MustCompile(`download="series.csv" href="[^,]*,([^"]*)`).FindStringSubmatch(page)[1]
	reading, err := series.Read([]byte(mustMake(t)(base64.StdEncoding.DecodeString(encoded))), series.Options{Want: a.Description.Columns})
	if err != nil || !slices.EqualFunc(reading.Series.Values, a.Series.Values, slices.Equal) {
		t.Errorf("read %v, %v", reading, err)
	}
	if !strings.Contains(page, " pelts.xlsx</code>") || !strings.Contains(page, " series.csv</code>") {
		t.Error("the report lacks one of the two commands")
	}
}

func TestReportOfManySaysSharedThingsOnce(t *testing.T) {
	north, south, other := sample(t), sample(t), sample(t)
	north.Description.About, south.Description.About, other.Description.About = "one model", "one model", "another model"
	north.Name, other.Name = "Lake", "River"
	south.Result.Checks = &analysis.Checks{Trust: diagnose.Unsound}
	page := mustMake(t)(Report(north, south, other))
	for text, want := range map[string]int{"one model": 1, "another model": 1, "We inferred": 1, `id="series-1"`: 1, "Pond (mismatch)</text>": 4} {
		if got := strings.Count(page, text); got != want {
			t.Errorf("%q stands %d times, want %d", text, got, want)
		}
	}
}

func TestDifferentModelsAreNotCompared(t *testing.T) {
	other := sample(t)
	other.Result.Parameters[0].Name = "sigma"
	if _, err := Report(sample(t), other); err == nil {
		t.Error("no error")
	}
}

func TestLabelsKeepFoldersOnlyToTellSeriesApart(t *testing.T) {
	analyses := []*Analysis{{File: project.File{Name: "1990/91"}}}
	for _, name := range []string{"a/x.csv", "b/x.csv", "a/y.csv"} {
		analyses = append(analyses, &Analysis{File: project.File{Source: project.Source{Name: name}}})
	}
	if got := shortLabels(analyses); !slices.Equal(got, []string{"1990/91", "a/x.csv", "b/x.csv", "y.csv"}) {
		t.Errorf("got %q", got)
	}
}

func TestSeriesOfOneFileKeepTheirOwnNames(t *testing.T) {
	site := func(name string) project.File {
		return project.File{Source: project.Source{Name: "sites.csv", Options: series.Options{Where: []series.Condition{{Column: "site", Value: name}}}}}
	}
	column := func(analysisName, name string) project.File {
		return project.File{Name: analysisName, Result: &analysis.Result{File: "sites.csv · " + name}}
	}
	whole := project.File{Source: project.Source{Name: "x.csv"}}
	for _, c := range []struct {
		first, second project.File
		labels, stems string
	}{
		{site("north"), site("south"), "north|south", "north|south"},
		{column("", "a"), column("", "b"), "sites.csv · a|sites.csv · b", "sites-csv-a|sites-csv-b"},
		{column("Survey", "a"), column("Survey", "b"), "sites.csv · a|sites.csv · b", "Survey|Survey-2"},
		{whole, whole, "x.csv|x.csv (2)", "x|x-2"},
	} {
		analyses := []*Analysis{{File: c.first}, {File: c.second}}
		short, table, stems := strings.Join(shortLabels(analyses), "|"), strings.Join(tableLabels(analyses), "|"), strings.Join(Stems(analyses), "|")
		if short != c.labels || table != c.labels || stems != c.stems {
			t.Errorf("got %q, %q and %q, want %q and %q", short, table, stems, c.labels, c.stems)
		}
	}
}

func TestStemsAreHarmlessAndDistinct(t *testing.T) {
	var analyses []*Analysis
	for _, name := range []string{"a/x.csv", `b\X.txt`, "x-2", "..", "Öland site.csv"} {
		analyses = append(analyses, &Analysis{File: project.File{Name: name}})
	}
	if got := Stems(analyses); !slices.Equal(got, []string{"x", "X-2", "x-2-2", "series", "Öland-site"}) {
		t.Errorf("got %q", got)
	}
}
