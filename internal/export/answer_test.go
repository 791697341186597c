package export

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
)

// track has the mean base+row, and so on, for count rows from the first.
func track(name string, index, first, count int, base float64) posterior.Track {
	t := posterior.Track{Name: name, Series: index, First: first}
	for row := first; row < first+count; row++ {
		v := base + float64(row)
		t.Mean, t.SD, t.Median = append(t.Mean, v), append(t.SD, 0.5), append(t.Median, v+0.25)
		t.Lower, t.Upper = append(t.Lower, v-1), append(t.Upper, v+1)
	}
	return t
}

// corrected is a dated analysis with all that a result can have.
func corrected(t *testing.T) *Analysis {
	t.Helper()
	a := sample(t)
	a.Description = pipeline.Models()[0]
	a.Series = series.Series{
		Columns: []string{"cases"}, Values: [][]float64{{3, math.NaN()}}, Inputs: []series.Input{{Name: "rain", Values: []float64{0, 1.5}}},
		Times: &series.Times{Name: "date", Values: []float64{0, 1}, Unit: "day", Origin: "2024-02-28", Period: "day"},
	}
	r, evidence := a.Result, -71.34
	r.Method, r.LogEvidence, r.LogEvidenceError = analysis.Exact, &evidence, 0.12
	r.Derived = []posterior.Estimate{{Name: "sum", Mean: 0.75, SD: 4e6, Median: 0.7, Lower: 0.3, Upper: 1.2, Undefined: 0.25}}
	for _, node := range r.Nodes {
		r.DerivedNodes = append(r.DerivedNodes, posterior.Quantities{node[0] + node[1]})
	}
	r.Modes = []posterior.Mode{{Mass: 0.7, Parameters: r.Parameters}, {Mass: 0.3, Parameters: r.Parameters}}
	r.Verification = &analysis.Verification{
		Status: analysis.Corrected, Reason: "The model may not fit.", Method: analysis.LFIRE,
		Parameters: []posterior.Estimate{{Name: "theta1", Mean: 0.91, SD: 0.33}, r.Parameters[1]},
	}
	r.Course = &analysis.Course{
		States: []posterior.Track{track("S", 0, 0, 2, 100), track("I", 0, 0, 2, 10)},
		Fit:    []posterior.Track{track("y", 0, 0, 2, 3)}, Forecast: []posterior.Track{track("y", 0, 2, 1, 3)},
	}
	r.Checks = &analysis.Checks{Trust: diagnose.Caution, Verdict: "Take care.", Findings: []diagnose.Finding{{Skipped: true, Found: "Too few rows."}}}
	return a
}

func TestStatesAndForecastHaveTheirColumnsAndDates(t *testing.T) {
	a := corrected(t)
	if got, want := mustMake(t)(States(a)), `time,variable,mean,sd,lower,median,upper
2024-02-28,S,100,0.5,99,100.25,101
2024-02-28,I,10,0.5,9,10.25,11
2024-02-29,S,101,0.5,100,101.25,102
2024-02-29,I,11,0.5,10,11.25,12
`; got != want {
		t.Errorf("got\n%s", got)
	}
	if got := mustMake(t)(Forecast(a)); got != "time,column,mean,sd,lower,median,upper\n2024-03-01,cases,5,0.5,4,5.25,6\n" {
		t.Errorf("got\n%s", got)
	}

	a.Replicates = []series.Series{{Name: "=B", Columns: []string{"cases"}, Values: [][]float64{{1}}, Times: &series.Times{Values: []float64{-5}}}}
	a.Result.Course.Forecast = append(a.Result.Course.Forecast, track("y", 1, 1, 1, 0))
	if got := mustMake(t)(Forecast(a)); got != "time,column,mean,sd,lower,median,upper,series\n2024-03-01,cases,5,0.5,4,5.25,6,1\n-4,cases,1,0.5,0,1.25,2,'=B\n" {
		t.Errorf("got\n%s", got)
	}
}

func TestAResultWithoutACourseSaysWhyOrUsesItsChecks(t *testing.T) {
	a := sample(t)
	if _, err := States(a); err == nil || !strings.Contains(err.Error(), "exact method") {
		t.Error(err)
	}
	band := diagnose.Band{Lower: []float64{1}, Median: []float64{2}, Upper: []float64{3}}
	a.Result.Checks = &analysis.Checks{Predictive: &diagnose.Predictive{Bands: []diagnose.Band{band}, Forecast: []diagnose.Band{band}}}
	if got := mustMake(t)(Forecast(a)); !strings.HasSuffix(got, fmt.Sprintf("\n%d,%s,NA,NA,1,2,3\n", a.Series.Rows()+1, a.Series.Columns[0])) {
		t.Error(got)
	}
	if !strings.Contains(mustMake(t)(Report(a)), "This forecast is approximate") {
		t.Error("the report does not call the forecast approximate")
	}
}

func TestAMissingForecastSaysWhy(t *testing.T) {
	a := corrected(t)
	a.Result.Course.Approximate, a.Result.Course.Forecast = true, nil
	for trust, want := range map[diagnose.Trust]string{diagnose.Unsound: "not to be trusted", diagnose.Caution: "allow no approximate one"} {
		a.Result.Checks.Trust = trust
		if _, err := Forecast(a); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", trust, err)
		}
	}
}

func TestEachDrawHasItsOwnDerivedQuantities(t *testing.T) {
	records, err := csv.NewReader(strings.NewReader(mustMake(t)(corrected(t).Draws()))).ReadAll()
	if err != nil || len(records) != drawCount+1 || !slices.Equal(records[0][3:], []string{"theta1", "theta2", "sum"}) {
		t.Fatalf("%q, %v", records[0], err)
	}
	for _, record := range records[1:] {
		number := func(column int) float64 {
			v, _ := strconv.ParseFloat(record[column], 64)
			return v
		}
		if number(3)+number(4) != number(5) {
			t.Fatalf("draw %q", record)
		}
	}
}

func TestTableListsDerivedQuantitiesAndModes(t *testing.T) {
	table := mustMake(t)(Table(corrected(t)))
	for _, want := range []string{",warnings,mass\n", "Pond,sum,0.75,4000000,0.7,0.3,1.2,NA,,1\n", "Pond,theta2 (mode 2),0.5,0.2,0.5,0.2,0.8,NA,,0.3\n"} {
		if !strings.Contains(table, want) {
			t.Errorf("no %q in\n%s", want, table)
		}
	}
}

func TestReportPutsTheAnswerFirst(t *testing.T) {
	rest := mustMake(t)(Report(corrected(t)))
	for _, want := range []string{
		"Take care.", "Corrected by an exact method. The model may not fit.", "The data with the fit and the forecast", `aria-label="Posterior"`,
		"<td>0.30\u00a0to\u00a01.20</td>", "sum has no value in 25%", "Mode 2 (30%)", "0.91\u00a0±\u00a00.33", "-71.3 ± 0.1", "holds rain unchanged", `<th scope="row">2024-03-01`,
		"The hidden states", "DIRE alone</text>", "sum (derived)", "Not made. Too few rows.", "from 2024-02-28 to 2024-02-29", "Inputs: rain",
	} {
		_, after, found := strings.Cut(rest, want)
		if !found {
			t.Fatalf("%q is missing, or comes too early", want)
		}
		rest = after
	}
}

func TestMethodsTellOfEachMethodThatRan(t *testing.T) {
	a := sample(t)
	a.Description = pipeline.Models()[0]
	for _, method := range a.Description.MethodInfos {
		if a.Result.Method = method.Name; method.Name == analysis.Verified {
			continue
		}
		paragraph, references := a.methods()
		if method.Account == "" || !strings.Contains(paragraph, method.Account) || !slices.Equal(references[1:], method.References) {
			t.Errorf("%s: %s %q", method.Name, paragraph, references)
		}
	}
	a.Description.MethodInfos = []analysis.MethodInfo{{Name: analysis.LFIRE, Account: "By ratios."}, {Name: analysis.Exact, Account: "By particles."}}
	for _, c := range []struct {
		status        analysis.Status
		answer, other string
		want          string
	}{
		{analysis.Confirmed, analysis.LFIRE, analysis.Exact, "By particles. The two agreed, and we report the first."},
		{analysis.Corrected, analysis.Exact, analysis.LFIRE, "By particles. The two differed, and we report the second."},
		{analysis.Unresolved, analysis.LFIRE, analysis.Exact, "did not succeed"},
	} {
		a.Result.Method, a.Result.Verification = c.answer, &analysis.Verification{Status: c.status, Method: c.other, Parameters: a.Result.Parameters}
		if paragraph, _ := a.methods(); !strings.Contains(paragraph[max(strings.Index(paragraph, "By ratios."), 0):], c.want) || !strings.Contains(paragraph, "By ratios.") {
			t.Errorf("%s: %s", c.status, paragraph)
		}
	}
}

func TestCommandsNameEverySettingAndFile(t *testing.T) {
	a := sample(t)
	a.Settings = analysis.Settings{Model: "arch", Method: analysis.LFIRE, Seed: 3, Budget: 5000, Horizon: 7, Fresh: true}
	a.Replicates = []series.Series{a.Series}
	a.Source.Name, a.Source.Options = "a.csv", series.Options{}
	if words := a.command(); words != nil {
		t.Errorf("one file cannot give both series: %q", words)
	}
	a.Source.Others, a.Source.Options.Where = []string{"b.csv"}, []series.Condition{{Column: "sex", Value: "F"}}
	const settings = "dire infer --model arch --method lfire --seed 3 --fresh --budget 5000 --horizon 7 "
	if got := line(a.command(), posixQuoted); got != settings+"--where sex=F --together a.csv b.csv" {
		t.Error(got)
	}
	if _, words, err := a.portable(); err != nil || line(words, posixQuoted) != settings+"--by 1 --columns 2 --together series.csv" {
		t.Error(words, err)
	}
}

func TestPowerShellGetsItsOwnQuotes(t *testing.T) {
	words := []string{"--prior", "a=0,1", "x.csv", "it's", "it’s", "$HOME", "@a", "--", "-a.csv", "", `C:\data`}
	if got := line(words, powerShellQuoted); got != `--prior 'a=0,1' x.csv 'it''s' 'it’’s' '$HOME' '@a' '--' '-a.csv' '' 'C:\data'` {
		t.Error(got)
	}
}

func TestSeriesOfOneFileGoByTheirNames(t *testing.T) {
	var analyses []*Analysis
	for _, name := range []string{"St. John's", "N/A"} {
		a := sample(t)
		a.Name, a.Source.Name, a.Source.Options.By, a.Series.Name = "", "data/sites.csv", "site", name
		analyses = append(analyses, a)
	}
	if stems, labels := Stems(analyses), tableLabels(analyses); !slices.Equal(stems, []string{"St-John-s", "N-A"}) || labels[1] != "N/A" {
		t.Errorf("%q and %q", stems, labels)
	}
}

func TestModelComparisonInEachForm(t *testing.T) {
	evidence := -71.34
	m := ModelComparison{Analyses: []*Analysis{sample(t), corrected(t)}, Comparison: analysis.Comparison{
		Models:  []analysis.Rival{{Model: "<b>", Probability: 0.9999, LogEvidence: &evidence, LogEvidenceError: 0.12}, {Model: "=b", Probability: 0.0001}},
		Verdict: "The first wins.", Warnings: []analysis.Warning{{Message: "Vague priors decide."}},
	}}
	if got := m.Text(); got != "model\tprobability\tlog evidence\n<b>\tover 99.9%\t-71.3 ± 0.1\n=b\tunder 0.1%\tn/a\nThe first wins.\n" {
		t.Errorf("got %q", got)
	}
	if got := mustMake(t)(m.Table()); !strings.HasSuffix(got, "\n<b>,0.9999,-71.34,0.12,NA\n'=b,0.0001,NA,NA,NA\n") {
		t.Errorf("got %q", got)
	}
	if page := mustMake(t)(m.Report()); strings.Contains(page, "<b>") || !strings.Contains(page, "Vague priors decide.") || strings.Count(page, "<article") != 2 {
		t.Error("the report lacks a part, or text became markup")
	}
}
