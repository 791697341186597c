package diagnose_test

import (
	"fmt"
	"math/rand/v2"

	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/series"
)

// A series that is ten times too large is no white noise of SD 1.
func ExampleMismatch() {
	random := rand.New(rand.NewPCG(1, 2))
	noise := func(sd float64) [][]float64 {
		values := make([]float64, 100)
		for t := range values {
			values[t] = sd * random.NormFloat64()
		}
		return [][]float64{values}
	}
	observed := diagnose.Observation{Series: series.Series{Columns: []string{"x"}, Values: noise(10)}}

	profiler := diagnose.NewProfiler(observed.Gaps(), false)
	var simulated diagnose.Simulations
	for range 500 {
		simulated.Features = append(simulated.Features, profiler.Features(noise(1)))
	}

	finding := diagnose.Mismatch(observed, simulated, simulated)
	fmt.Println(diagnose.Verdict([]diagnose.Finding{finding}))
	// Output: unsound Do not trust this posterior: the model does not produce series like this one.
}
