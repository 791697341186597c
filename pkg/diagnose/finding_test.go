package diagnose

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/pkg/posterior"
)

// cutNormal is a normal posterior under the prior U(1, 2).
func cutNormal(mode, sd float64) (*posterior.Posterior, []Prior) {
	p := &posterior.Posterior{Parameters: []posterior.Estimate{{Name: "rate"}}}
	prior := Prior{CDF: func(v float64) float64 { return v - 1 }, Draws: floats.Span(make([]float64, 400), 1, 2), Bounds: []float64{1, 2}}
	for _, v := range prior.Draws {
		p.Nodes, p.LogWeights = append(p.Nodes, []float64{v}), append(p.LogWeights, -(v-mode)*(v-mode)/(2*sd*sd))
	}
	floats.AddConst(-floats.LogSumExp(p.LogWeights), p.LogWeights)
	return p, []Prior{prior}
}

func TestPriorEdgeAndUninformed(t *testing.T) {
	for _, c := range []struct {
		mode, sd   float64
		edge       string
		uninformed bool
	}{
		{1.5, 0.1, "", false},
		{1.97, 0.01, "", false}, // close to a bound, but clear of it
		{1.9, 0.1, "", false},
		{2.1, 0.1, "bound at 2", false},
		{0.5, 1e-3, "bound at 1", false}, // all on the first node
		{1.5, 1, "", true},
	} {
		p, priors := cutNormal(c.mode, c.sd)
		if got := PriorEdge(p, priors); got.Passed != (c.edge == "") || !strings.Contains(got.Found, c.edge) {
			t.Errorf("%+v: %s", c, got.Found)
		}
		if got := Uninformed(p, priors); got.Passed == c.uninformed {
			t.Errorf("%+v: %s", c, got.Found)
		}
	}
}

func TestAFewNodesBesideABoundPileUp(t *testing.T) {
	_, priors := cutNormal(1.5, 1)
	p, _ := posterior.New([]string{"rate"}, [][]float64{{1.9984}, {1.9985}, {1.9}}, []float64{0, -1, -30})
	if got := PriorEdge(p, priors); !got.Failed() {
		t.Errorf("got %+v", got)
	}
}

func TestInformationIsNotWidth(t *testing.T) {
	for name, c := range map[string]struct {
		density  func(u float64) float64
		informed bool
	}{
		"flat":            {func(float64) float64 { return 1 }, false},
		"two sharp modes": {func(u float64) float64 { return math.Exp(-1e4 * math.Pow(math.Abs(u-0.5)-0.35, 2)) }, true},
		"a ramp":          {func(u float64) float64 { return u + 1e-9 }, true},
	} {
		p, priors := cutNormal(1.5, 1)
		for j, node := range p.Nodes {
			p.LogWeights[j] = math.Log(c.density(node[0] - 1))
		}
		floats.AddConst(-floats.LogSumExp(p.LogWeights), p.LogWeights)
		if got := Uninformed(p, priors); got.Passed != c.informed {
			t.Errorf("%s: %s", name, got.Found)
		}
		// The density 2u lies ln 2 − ½ nats from the flat one.
		if bits := gainedBits(p, 0, priors[0].Draws); name == "a ramp" && math.Abs(bits-(1-0.5/math.Ln2)) > 0.04 {
			t.Errorf("a ramp gained %g bits", bits)
		}
	}
}

func TestUnresolved(t *testing.T) {
	for monteCarloError, want := range map[float64][2]bool{0: {true, false}, 0.01: {true, true}, 0.05: {false, true}} {
		got, known := Unresolved(&posterior.Posterior{Parameters: []posterior.Estimate{{Name: "a", SD: 0.1, MonteCarloError: monteCarloError}}}, true)
		if [2]bool{got.Passed, known} != want {
			t.Errorf("error %g: known %t, %+v", monteCarloError, known, got)
		}
	}
	if got, known := Unresolved(&posterior.Posterior{}, false); got.Passed || !known {
		t.Errorf("too few nodes: known %t, %+v", known, got)
	}
}

func TestFailedSimulationsSayHowManyAndWhere(t *testing.T) {
	for want, failures := range map[string]func(b int) int{
		"No simulation failed": func(int) int { return 0 },
		"1000 of 10000 simulations (10%) overflowed or hit a limit, mostly where b is from 8 to 9": func(b int) int { return b / 8 * 50 },
		"all over the prior": func(int) int { return 3 },
	} {
		var tallies []Tally
		for i := range 100 {
			tallies = append(tallies, Tally{Theta: []float64{float64(i / 10), float64(i % 10)}, Failed: failures(i % 10), Total: 100})
		}
		if got := FailedSimulations([]string{"a", "b"}, tallies); !strings.Contains(got.Found, want) || got.Passed != (failures(9) == 0) {
			t.Errorf("want %q, got %+v", want, got)
		}
	}
}

func TestVerdictFollowsTheWorstFinding(t *testing.T) {
	for want, findings := range map[Trust][]Finding{
		Sound:   {{Code: CodeMismatch, Passed: true}},
		Caution: {{Code: CodeMismatch, Passed: true}, {Code: CodePriorEdge}},
		Unsound: {{Code: CodePriorEdge}, {Code: CodeMismatch}},
	} {
		if got, _ := Verdict(findings); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got, sentence := Verdict([]Finding{{Code: CodeMismatch, Skipped: true}}); got != Caution || !strings.Contains(sentence, "could not be made") {
		t.Errorf("a skipped check gave %s: %s", got, sentence)
	}
}
