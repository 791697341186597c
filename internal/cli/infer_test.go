//go:build !js

package cli

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pkg/analysis"
)

func writeFiles(t *testing.T, files map[string]string) {
	t.Helper()
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func decodeLines[T any](t *testing.T, lines string) (values []T) {
	t.Helper()
	for line := range strings.Lines(lines) {
		var value T
		if err := json.Unmarshal([]byte(line), &value); err != nil {
			t.Fatal(err)
		}
		values = append(values, value)
	}
	return values
}

// sites has a level with noise of SD 1, measured four times at each of two sites.
var sites = map[string]string{
	"level.yaml": "parameters:\n  mu: normal(0, 10)\nobserve:\n  y: normal(mu, 1)\n",
	"zero.yaml":  "parameters:\n  mu: normal(0, 0.01)\nobserve:\n  y: normal(mu, 1)\n",
	"long.csv":   "site,day,y\nnorth,1,1.5\nsouth,1,2.5\nnorth,2,0.5\nsouth,2,1.5\nnorth,3,2\nsouth,3,3\nnorth,4,0\nsouth,4,1\n",
	"north.csv":  "y\n1.5\n0.5\n2\n0\n",
	"south.csv":  "y\n2.5\n1.5\n3\n1\n",
}

func TestSeriesAreInferredApartOrTogether(t *testing.T) {
	inScratch(t, 0)
	writeFiles(t, sites)
	together := [][2]float64{{1.5, math.Sqrt(1. / 8)}}
	for flags, want := range map[string][][2]float64{
		"long.csv --by site":                                    {{1, 0.5}, {2, 0.5}},
		"long.csv --where site=south":                           {{2, 0.5}},
		"long.csv --by site --together --save-project all.dire": together,
		"north.csv south.csv --together":                        together,
	} {
		results := decodeLines[analysis.Result](t, succeed(t, "infer --json --model level.yaml --method exact "+flags))
		if len(results) != len(want) {
			t.Fatalf("%s: %d results", flags, len(results))
		}
		for i, r := range results {
			if mu := r.Parameters[0]; math.Abs(mu.Mean-want[i][0]) > 0.06 || math.Abs(mu.SD/want[i][1]-1) > 0.1 {
				t.Errorf("%s: %s has %+v, want %v", flags, r.File, mu, want[i])
			}
		}
	}
	if again := decodeLines[analysis.Result](t, succeed(t, "infer --json all.dire"))[0]; strings.Join(again.Series, " ") != "north south" || math.Abs(again.Parameters[0].Mean-1.5) > 0.06 {
		t.Errorf("the project gives %v of %q", again.Parameters, again.Series)
	}
}

func TestCompareGivesTheBayesFactorOfTwoNormalModels(t *testing.T) {
	inScratch(t, 0)
	writeFiles(t, sites)
	// The mean of the four values, 2, is normal with the prior's variance and a quarter.
	density := func(sd float64) float64 { v := sd*sd + 0.25; return -0.5 * (4/v + math.Log(v)) }
	want := density(10) - density(0.01)
	succeed(t, "infer south.csv --model level.yaml --method exact --save-project level.dire")
	succeed(t, "infer south.csv --model zero.yaml --method exact --save-project zero.dire")
	for _, line := range []string{"south.csv --model level.yaml --model zero.yaml --report which.html", "level.dire zero.dire"} {
		c := decodeLines[analysis.Comparison](t, succeed(t, "compare --json "+line))[0]
		if got := *c.Models[0].LogEvidence - *c.Models[1].LogEvidence; math.Abs(got-want) > 0.1 || !strings.Contains(c.Verdict, "level over zero") {
			t.Errorf("%s: a log factor of %v, want %v; %s", line, got, want, c.Verdict)
		}
	}
	succeed(t, "infer north.csv --model zero.yaml --method exact --save-project other.dire")
	if said := expectExit(t, 1, "compare", "level.dire", "other.dire"); !strings.Contains(said, "same") && !strings.Contains(said, "differ") {
		t.Error("other data:", said)
	}
	if said := expectExit(t, 2, "compare", "south.csv", "--model", "level.yaml"); !strings.Contains(said, "2 to 12 models") {
		t.Error("one model:", said)
	}
}

func TestEveryCommandTellsOfAnUnusedParameter(t *testing.T) {
	inScratch(t, 0)
	writeFiles(t, sites)
	writeFiles(t, map[string]string{"spare.yaml": strings.Replace(sites["level.yaml"], "observe", "  spare: uniform(0, 1)\nobserve", 1)})
	const doubt = "the parameter spare (line 3)"
	for _, line := range []string{"infer north.csv --method exact", "simulate", "compare north.csv --model level.yaml", "check north.csv --method exact --tasks 20", "train --steps 1 --length 12 --out a"} {
		if code, _, stderr := callLine(line + " --model spare.yaml"); code != 0 || strings.Count(stderr, doubt) != 1 {
			t.Errorf("dire %s: exit %d, %s", line, code, stderr)
		}
	}
	if line := succeed(t, "infer north.csv --method exact --model spare.yaml --json"); !strings.Contains(line, `"code":"model-file"`) || !strings.Contains(line, doubt) {
		t.Error("the result does not carry the warning")
	}
}

func TestCompareWarnsOfUnevenTimes(t *testing.T) {
	inScratch(t, 0)
	writeFiles(t, sites)
	writeFiles(t, map[string]string{"timed.yaml": sites["zero.yaml"] + "time: time\n", "uneven.csv": "time,y\n0,1\n0.37,2\n1.9,1.5\n7.13,3\n7.5,2\n"})
	c := decodeLines[analysis.Comparison](t, succeed(t, "compare --json uneven.csv --model level.yaml --model timed.yaml"))[0]
	if len(c.Warnings) == 0 || c.Warnings[0].Code != "uneven-times" || !strings.Contains(c.Warnings[0].Message, "concerns level.") || !strings.Contains(c.Verdict, "warnings") {
		t.Errorf("got %+v", c)
	}
}

func TestFilesThatCannotShareAPosteriorAreToldOf(t *testing.T) {
	inScratch(t, 0)
	writeFiles(t, sites)
	writeFiles(t, map[string]string{
		"daily.csv":   "date,y\n2024-01-01,1\n2024-01-02,2\n2024-01-03,1.5\n",
		"later.csv":   "date,y\n2024-03-01,1\n2024-03-02,2.5\n2024-03-03,1\n",
		"weekly.csv":  "date,y\n2024-01-01,1\n2024-01-08,2\n2024-01-15,0.5\n",
		"monthly.csv": "date,y\n2024-01,1\n2024-02,2\n2024-03,0.5\n",
		"dated.yaml":  sites["level.yaml"] + "time: date\n",
		"days.yaml":   sites["level.yaml"] + "time: day\n",
	})
	for flags, want := range map[string]struct {
		code int
		says string
	}{
		"level.yaml daily.csv later.csv":   {0, ""},
		"level.yaml daily.csv weekly.csv":  {0, "as that from 2024-01-01 to 2024-01-08 of series “weekly.csv”"},
		"level.yaml daily.csv monthly.csv": {0, "uneven-times"},
		"dated.yaml daily.csv weekly.csv":  {0, ""},
		"dated.yaml daily.csv monthly.csv": {1, "count days and those of series “monthly.csv” count months"},
		"days.yaml daily.csv monthly.csv":  {0, ""},
		"level.yaml daily.csv ./daily.csv": {2, "would count twice"},
	} {
		code, _, stderr := callLine("infer --together --method exact --model " + flags)
		if code != want.code || !strings.Contains(stderr, want.says) || want.says == "" && strings.Contains(stderr, "uneven") {
			t.Errorf("%s: exit %d, %s", flags, code, stderr)
		}
	}
}

func TestCompareReadsStandardInputForEveryModel(t *testing.T) {
	inScratch(t, 0)
	writeFiles(t, sites)
	if code, stdout, stderr := call(sites["south.csv"], "compare", "-", "--model=level.yaml", "--model=zero.yaml"); code != 0 || !strings.Contains(stdout, "level over zero") {
		t.Errorf("exit %d, %s%s", code, stdout, stderr)
	}
}

func TestASettingBeyondItsLimitsIsAWrongCall(t *testing.T) {
	inScratch(t, 100, "x.csv")
	for _, d := range analysis.Declared() {
		if d.Form != analysis.Count {
			continue
		}
		for _, value := range []string{"-1", "3000000000", "many"} {
			if said := expectExit(t, 2, "infer", "--model=arch", "x.csv", "--"+d.Flag+"="+value); !strings.Contains(said, "ask for") {
				t.Errorf("--%s %s: %s", d.Flag, value, said)
			}
		}
	}
	expectExit(t, 2, "infer", "--model=arch", "x.csv", "--training-steps=2000001")
}

// An interrupter ends a call once its cache holds a checkpoint.
type interrupter struct {
	context.Context
	cancel func()
}

func (i interrupter) Err() error {
	if kept, _ := os.ReadDir(os.Getenv("DIRE_CACHE")); len(kept) > 0 {
		i.cancel()
	}
	return i.Context.Err()
}

func (i interrupter) Done() <-chan struct{} {
	_ = i.Err()
	return i.Context.Done()
}

func TestAnInterruptedInferenceResumesAndSaysSo(t *testing.T) {
	inScratch(t, 0)
	writeFiles(t, sites)
	const line = "infer south.csv --model level.yaml --method lfire --training-steps 100 --json"
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var notes strings.Builder
	root := newRoot(nil, &notes, &notes)
	root.SetArgs(strings.Fields(line))
	if err := root.ExecuteContext(interrupter{ctx, cancel}); !errors.Is(err, context.Canceled) || !strings.Contains(notes.String(), "the same call resumes") {
		t.Fatalf("%v: %s", err, &notes)
	}
	_, resumed, said := callLine(line)
	if !strings.Contains(said, "resuming") {
		t.Errorf("the second call said %q", said)
	}
	t.Setenv("DIRE_CACHE", t.TempDir())
	if unbroken := succeed(t, line); resumed != unbroken {
		t.Error("the resumed result differs from an unbroken run's")
	}
}

func TestAnOversizeProjectIsRefusedByItsSize(t *testing.T) {
	inScratch(t, 0)
	writeFiles(t, map[string]string{"huge.dire": ""})
	if err := os.Truncate("huge.dire", project.MaxBytes+1); err != nil {
		t.Fatal(err)
	}
	if said := expectExit(t, 1, "infer", "huge.dire"); !strings.Contains(said, "larger than the 200 MB") {
		t.Error(said)
	}
}
