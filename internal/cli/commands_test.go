//go:build !js

package cli

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/analysis"
)

// inScratch moves the test to an empty folder with its own cache, and simulates x.csv there.
func inScratch(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("DIRE_CACHE", filepath.Join(t.TempDir(), "cache"))
	if err := os.WriteFile("x.csv", []byte(succeed(t, "simulate --model arch --theta 0.3,0.7")), 0o600); err != nil {
		t.Fatal(err)
	}
}

func callDire(line string) (code int, stdout, stderr string) {
	var out, notes bytes.Buffer
	code = Main(strings.Fields(line), strings.NewReader(""), &out, &notes)
	return code, out.String(), notes.String()
}

func succeed(t *testing.T, line string) string {
	t.Helper()
	code, stdout, stderr := callDire(line)
	if code != 0 {
		t.Fatalf("dire %s: exit %d: %s", line, code, stderr)
	}
	return stdout
}

func TestInferPrintsTheSameJSONForAnyNumberOfWorkers(t *testing.T) {
	inScratch(t)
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
	inScratch(t)
	if out := succeed(t, "train --model arch --summary direnet --simulations 6400 --epochs 10 --out a.network"); !strings.Contains(out, "theta2") {
		t.Errorf("no scores in %q", out)
	}
	if out := succeed(t, "infer --model arch x.csv --network a.network --grid 5"); !strings.Contains(out, "direnet summary") || !strings.Contains(out, "25 fits (0 stored)") {
		t.Errorf("got %q", out)
	}
}

func TestOneBadFileLeavesTheOthersTheirResults(t *testing.T) {
	inScratch(t)
	code, stdout, stderr := callDire("infer --model arch --json x.csv missing.csv x.csv")
	if code != 1 || strings.Count(stdout, "\n") != 2 || !strings.Contains(stderr, "missing.csv") {
		t.Errorf("exit %d, %d lines, %s", code, strings.Count(stdout, "\n"), stderr)
	}
}

func TestWrongCallsAndBadInputHaveTheirExitCodes(t *testing.T) {
	inScratch(t)
	for line, want := range map[string]struct {
		code int
		text string
	}{
		"frobnicate":                                             {2, "unknown command"},
		"infer x.csv":                                            {2, "--model"},
		"infer --model arch":                                     {2, "at least 1"},
		"infer --model garch x.csv":                              {2, "choose one of arch"},
		"infer --model arch x.csv --grid 1":                      {2, "ask for 2 to"},
		"infer --model arch x.csv --summary best":                {2, "choose one of pooled"},
		"infer --model arch x.csv --prior theta1=1":              {2, "NAME=LOW,HIGH"},
		"infer --model arch x.csv --set beta=1":                  {2, "it has alpha"},
		"infer --model arch x.csv --workers -1":                  {2, "--workers"},
		"simulate --model arch --theta 0.3":                      {2, "theta1, theta2"},
		"simulate --model arch --theta 0,0 --length 10001":       {2, "1 to 10000"},
		"train --model arch":                                     {2, "--out"},
		"simulate --model arch --theta 50,1":                     {1, "overflowed"},
		"train --model arch --out no/folder":                     {1, "make the folder"},
		"infer --model none.yaml x.csv":                          {1, "none.yaml"},
		"infer --model arch x.csv --network x.csv":               {1, "not a DIRE network"},
		"infer --model arch x.csv --summary direnet --rows 1:60": {1, "exactly 100"},
		"infer --model ricker x.csv":                             {1, "takes counts"},
	} {
		if code, stdout, stderr := callDire(line); code != want.code || stdout != "" || !strings.Contains(stderr, want.text) {
			t.Errorf("dire %s: exit %d, %q; want %d, %q", line, code, stderr, want.code, want.text)
		}
	}
}

func TestEveryCommandsHelpHasAnExample(t *testing.T) {
	for _, command := range commands() {
		if help := succeed(t, command.Name()+" --help"); !strings.Contains(help, "Examples:\n") {
			t.Errorf("dire %s --help has no example", command.Name())
		}
	}
}
