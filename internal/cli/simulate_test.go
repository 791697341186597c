//go:build !js

package cli

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/series"
)

func TestSimulateTakesTheExampleByDefault(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("level.yaml", []byte("name: level\nparameters:\n  a: uniform(0, 9)\nexample: {a: 7}\nobserve:\n  y: normal(a, 1)\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got, want := succeed(t, "simulate --model level.yaml"), succeed(t, "simulate --model level.yaml --theta 7"); got != want {
		t.Errorf("%.60q, want %.60q", got, want)
	}
}

// dosed has almost no noise, so that its output shows the design.
const dosed = "name: dosed\nparameters:\n  a: uniform(0, 9)\nexample: {a: 2}\ninputs: [dose]\ntime: hours\nobserve:\n  y: normal(a * dose + t, 0.001)\n"

func inDosedStudy(t *testing.T) {
	inScratch(t, 0)
	table := "subject,hours,dose\n"
	for row := range 24 {
		table += fmt.Sprintf("%c,%g,%d\n", 'A'+row/12, float64(row%12*(row%12))/4, 1+row%5)
	}
	for name, text := range map[string]string{"dosed.yaml": dosed, "doses.csv": table} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestSimulateFollowsADesign(t *testing.T) {
	inDosedStudy(t)
	printed := succeed(t, "simulate --model dosed.yaml --design doses.csv --by subject")
	header, _, _ := strings.Cut(printed, ",")
	all, err := series.ReadAll([]byte(printed), series.Options{Want: []string{"y"}, Inputs: []string{"dose"}, Time: "hours", By: header})
	if err != nil || len(all) != 2 {
		t.Fatal(err, printed)
	}
	var firstNoise []float64
	for subject, reading := range all {
		for row, y := range reading.Series.Values[0] {
			noise := y - 2*float64(1+(12*subject+row)%5) - float64(row*row)/4
			if math.Abs(noise) > 0.01 {
				t.Fatalf("row %d of subject %d is off by %g:\n%s", row, subject, noise, printed)
			} else if row == 0 {
				firstNoise = append(firstNoise, noise)
			}
		}
	}
	if math.Abs(firstNoise[0]-firstNoise[1]) < 1e-5 {
		t.Error("the subjects share their noise")
	}
}

func TestTrainFollowsADesign(t *testing.T) {
	inDosedStudy(t)
	const call = "train --model dosed.yaml --steps 2 --design doses.csv "
	var networks []string
	for _, subject := range []string{"A", "B"} {
		succeed(t, call+"--out n --where subject="+subject)
		network, _ := os.ReadFile("n")
		networks = append(networks, string(network))
	}
	if networks[0] == networks[1] {
		t.Error("other doses gave the same network")
	}
	if got := expectExit(t, 2, strings.Fields(call+"--out n --by subject")...); !strings.Contains(got, "--where") {
		t.Error(got)
	}
	if got := expectExit(t, 1, strings.Fields(call+"--out doses.csv")...); !strings.Contains(got, "is an input") {
		t.Error(got)
	}
}
