//go:build !js

package cli

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"
)

const plotsModel = `
name: plots
time: day
inputs: [rain]
parameters:
  growth: normal(1, 1)
  noise: uniform(0.1, 2)
derived:
  weekly: 7 * growth
state:
  soil: normal(0, 1)
observe:
  height: normal(soil + growth * t + rain, noise)
`

const plotsTable = `date,plot,kind,rain,height
2024-02-20,north,oat,0,0.4
2024-02-22,north,oat,1,3.5
2024-02-27,north,oat,0,7.1
2024-03-01,north,oat,2,
2024-02-21,south,oat,1,0.2
2024-02-24,south,oat,0,2.1
2024-02-25,south,oat,0,3.4
2024-03-02,south,oat,1,
2024-02-21,west,rye,1,9
`

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestAReportRepeatsReplicatesWithDatesAndInputs(t *testing.T) {
	inScratch(t, 0)
	if err := errors.Join(os.WriteFile("plots.yaml", []byte(plotsModel), 0o600), os.WriteFile("plots.csv", []byte(plotsTable), 0o600)); err != nil {
		t.Fatal(err)
	}
	// The header names the file, and differs.
	body := func(line string) string { return strings.SplitN(succeed(t, line), "\n", 2)[1] }
	const infer = "infer --model plots.yaml --method exact plots.csv --where kind=oat --by plot --together"
	first := body(infer + " --report r.html --states s.csv --forecast f.csv --save-project p.dire")
	for path, want := range map[string]string{
		"s.csv": `^time,variable,mean,sd,lower,median,upper,series\n2024-02-20,soil,.*,north\n(?s:.*)2024-02-25,soil,.*,south\n`,
		"f.csv": `^time,column,mean,sd,lower,median,upper,series\n2024-03-01,height,1[12]\..*,north\n(?s:.*)2024-03-02,height,1?[019]\..*,south\n`,
	} {
		if got := readText(t, path); !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%s is\n%s", path, got)
		}
	}

	report := readText(t, "r.html")
	for _, file := range regexp.MustCompile(`download="(.*?)" href="[^,]*,([^"]*)`).FindAllStringSubmatch(report, -1) {
		data, err := base64.StdEncoding.DecodeString(file[2])
		if err = errors.Join(err, os.WriteFile(file[1], data, 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	commands := regexp.MustCompile(`<code>dire (.*?)</code>`).FindAllStringSubmatch(report, -1)
	if len(commands) != 2 || !strings.Contains(first, "\nweekly ") || !strings.Contains(first, "Log evidence: ") {
		t.Fatalf("%d commands for\n%s", len(commands), first)
	}
	for _, command := range commands {
		if again := body(command[1]); again != first {
			t.Errorf("dire %s gives\n%s\nwant\n%s", command[1], again, first)
		}
	}

	line := succeed(t, "export p.dire --json")
	var fields map[string]json.RawMessage
	if err := json.Unmarshal([]byte(line), &fields); err != nil || fields["derived"] == nil || fields["log_evidence"] == nil || fields["nodes"] == nil {
		t.Errorf("%.300s: %v", line, err)
	}
	if drawn := regexp.MustCompile(`"(\w*marginals|pairs|course|predictive)":`).FindString(line); drawn != "" {
		t.Errorf("the JSON has %s", drawn)
	}
}

func TestMissingStatesCostNoOtherExport(t *testing.T) {
	inScratch(t, 100, "x.csv")
	writeFiles(t, sites)
	if got := expectExit(t, 2, "infer", "--model=arch", "--method=lfire", "x.csv", "--states=s.csv"); !strings.Contains(got, "only the exact method") {
		t.Error(got)
	}
	if got := expectExit(t, 1, "infer", "--model=level.yaml", "--method=exact", "north.csv", "--states=s.csv", "--table=t.csv"); !strings.Contains(got, "s.csv: there are no hidden states") {
		t.Error(got)
	}
	expectFiles(t, "t.csv")
}
