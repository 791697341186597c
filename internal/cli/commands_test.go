//go:build !js

package cli

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/modelfile/gallery"
)

func TestInferPrintsTheSameJSONForAnyNumberOfWorkers(t *testing.T) {
	inScratch(t, 100, "x.csv")
	const call = "infer --model arch x.csv --json --fresh --seed 5 --simulations 200 --workers "
	line := succeed(t, call+"1")
	if succeed(t, call+"3") != line {
		t.Error("three workers give other output than one")
	}
	var r analysis.Result
	if err := json.Unmarshal([]byte(line), &r); err != nil {
		t.Fatal(err)
	}
	var total, mean float64
	for j, w := range r.LogWeights {
		total, mean = total+math.Exp(w), mean+math.Exp(w)*r.Nodes[j][0]
	}
	if r.Format != 1 || r.File != "x.csv" || r.Summary != "pooled" || r.Seed != 5 || r.Warnings == nil ||
		math.Abs(total-1) > 1e-9 || math.Abs(mean-r.Parameters[0].Mean) > 1e-9 {
		t.Errorf("weights sum to %v in %.300s", total, line)
	}
}

func TestATrainedFileServesInfer(t *testing.T) {
	inScratch(t, 100, "x.csv")
	if out := succeed(t, "train --model arch --summary direnet --simulations 6400 --epochs 10 --out a.network"); !strings.Contains(out, "theta2") {
		t.Errorf("no scores in %q", out)
	}
	if out := succeed(t, "infer --model arch x.csv --network a.network --grid 5"); !strings.Contains(out, "direnet summary") || !strings.Contains(out, "25 fits (0 stored)") {
		t.Errorf("got %q", out)
	}
}

func TestOneBadFileLeavesTheOthersTheirResults(t *testing.T) {
	inScratch(t, 100, "x.csv")
	code, stdout, stderr := callLine("infer --model arch --json x.csv missing.csv x.csv")
	if code != 1 || strings.Count(stdout, "\n") != 2 || !strings.Contains(stderr, "missing.csv") {
		t.Errorf("exit %d, %d lines, %s", code, strings.Count(stdout, "\n"), stderr)
	}
}

func TestWrongCallsAndBadInputHaveTheirExitCodes(t *testing.T) {
	inScratch(t, 100, "x.csv")
	if err := os.WriteFile("m.yaml", []byte(gallery.Files()[0].Text), 0o600); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]struct {
		code int
		text string
	}{
		"frobnicate":                                             {2, "unknown command"},
		"infer x.csv":                                            {2, "--model"},
		"infer --model arch":                                     {2, "at least 1"},
		"infer --model egarch x.csv":                             {2, "choose one of arch"},
		"infer --model arch x.csv --grid 1":                      {2, "ask for 2 to"},
		"infer --model arch x.csv --summary best":                {2, "choose one of pooled"},
		"infer --model arch x.csv --prior theta1=1":              {2, "NAME=LOW,HIGH"},
		"infer --model arch x.csv --set beta=1":                  {2, "it has alpha"},
		"infer --model arch x.csv --workers -1":                  {2, "--workers"},
		"simulate --model arch --theta 0.3":                      {2, "theta1, theta2"},
		"simulate --model arch --theta 0,0 --length 10001":       {2, "1 to 10000"},
		"train --model arch":                                     {2, "--out"},
		"simulate --model arch --theta 50,1":                     {1, "overflowed"},
		"train --model arch --out no/folder":                     {1, "no folder no"},
		"train --model arch --out .":                             {1, "is a folder"},
		"train --model m.yaml --out ./m.yaml":                    {1, "is an input"},
		"train --model arch --out a --engine abacus":             {2, "builtin or gomlx"},
		"completion tcsh":                                        {2, "tcsh"},
		"infer --model none.yaml x.csv":                          {1, "none.yaml"},
		"infer --model arch x.csv --network x.csv":               {1, "not a DIRE network"},
		"infer --model arch x.csv --summary direnet --rows 1:60": {1, "exactly 100"},
		"infer --model ricker x.csv":                             {1, "takes counts"},
	} {
		if code, stdout, stderr := callLine(line); code != want.code || stdout != "" || !strings.Contains(stderr, want.text) {
			t.Errorf("dire %s: exit %d, %q; want %d, %q", line, code, stderr, want.code, want.text)
		}
	}
}

func TestFlagsWithoutEffectGetANote(t *testing.T) {
	inScratch(t, 100, "x.csv")
	for line, want := range map[string]string{
		"train --model arch --length 12 --steps 1 --out a --epochs 5":  "note: --epochs has no effect",
		"infer --model arch x.csv --summary manual --training-steps 5": "note: --training-steps has no effect",
		"infer --model arch x.csv --nats-ca ca.pem":                    "note: --nats-ca has no effect",
	} {
		if code, _, stderr := callLine(line); code != 0 || !strings.Contains(stderr, want) || strings.Count(stderr, "no effect") != 1 {
			t.Errorf("dire %s: exit %d, %q", line, code, stderr)
		}
	}
}

func TestNamesCannotCommandTheTerminal(t *testing.T) {
	const name = "red\u009b31m.csv"
	inScratch(t, 100, name)
	_, stdout, stderr := call("", "infer", "--model=arch", name, "missing\x1b[2J")
	if !strings.Contains(stdout, "red 31m.csv") || !strings.Contains(stderr, "missing [2J") {
		t.Errorf("printed %q and %q", stdout, stderr)
	}
}

func TestAdviceOnALongCheckSuitsItsSettings(t *testing.T) {
	f := checkFlags{options: pipeline.CalibrationOptions{Tasks: 500}}
	f.what.plain.Method = analysis.ABC
	if got := f.waitingAdvice(190 * time.Minute); !strings.Contains(got, "about 3 hours") || !strings.Contains(got, "--tasks") || strings.Contains(got, "--simulations") {
		t.Error(got)
	}
	f.what.plain, f.options.Tasks = analysis.Settings{Summary: "manual"}, pipeline.MinTasks
	if got := f.waitingAdvice(190 * time.Second); !strings.Contains(got, "about 3 minutes") || !strings.Contains(got, "--grid") || strings.Contains(got, "--tasks") {
		t.Error(got)
	}
}
