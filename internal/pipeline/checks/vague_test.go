package checks_test

import (
	"flag"
	"testing"

	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/diagnose"
)

var mismatchMethod = flag.String("mismatch.method", analysis.Exact, "the method for the models with vague priors")

var vagueModels = map[string]string{
	"line": line,
	"level": `
parameters:
  mu: normal(0, 1000)
  precision: gamma(0.5, 0.05)
observe:
  y: normal(mu, 1 / sqrt(precision))`,
	"counts": `
parameters:
  rate: loguniform(0.01, 10000)
  growth: normal(0, 0.1)
observe:
  y: poisson(rate * exp(growth * t))`,
}

// TestOwnSeriesUnderVaguePriors measures the rates in docs/accuracy-models.md.
func TestOwnSeriesUnderVaguePriors(t *testing.T) {
	if *ownSeries == 0 {
		t.Skip("takes minutes: ask for it with -mismatch.own")
	}
	for name, file := range vagueModels {
		t.Run(name, func(t *testing.T) {
			s := pretrainedSession(t, analysis.Settings{ModelFile: file, Method: *mismatchMethod})
			random, fired := k.Rand(k.Key(*mismatchSeed, name, 0)), map[string]int{}
			thetas := lattice.Draws(s.Model, random, *ownSeries)
			for _, theta := range thetas {
				simulated, err := s.Model.Simulate(theta, 30, random.Uint64())
				if err != nil {
					t.Fatal(err)
				}
				result, err := s.Infer(t.Context(), simulated)
				if err != nil {
					t.Logf("θ = %.3g: %v", theta, err)
					fired["an error"]++
					continue
				}
				for _, w := range result.Warnings {
					if w.Code == diagnose.CodeMismatch && !findingOf(result, w.Code).Failed() {
						w.Code += " skipped"
					}
					if fired[w.Code]++; w.Code != diagnose.CodeUninformed {
						t.Logf("θ = %.3g: %s", theta, w.Message)
					}
				}
			}
			if t.Logf("of %d: %v", len(thetas), fired); fired[diagnose.CodeMismatch] > max(len(thetas)/50, 1) || fired["an error"] > len(thetas)/2 {
				t.Error("over 2% were called a mismatch, or most got no answer")
			}
		})
	}
}
