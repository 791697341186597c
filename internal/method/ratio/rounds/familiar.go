package rounds

import (
	"fmt"

	"github.com/dire-go/dire/internal/numeric/normal"
	"github.com/dire-go/dire/pkg/diagnose"
)

// CodeUnfamiliar is the code of the finding that the network has seen nothing like the observed series.
const CodeUnfamiliar = "unfamiliar"

// familiarity compares what the network's trunk sees of the observed series with
// what it sees of simulations with a like θ. The self-test vouches for those
// only: where a series departs from its model, a network and the likelihood may
// weigh its parts differently. There is no finding if the simulations are too few.
func familiarity(observed []float64, near []trial) []diagnose.Finding {
	const (
		leastTrials, mostInputs = 400, 160
		// The observed series is strange if no more than this share of the simulations lie farther out.
		strangeShare = 0.003
	)
	if len(near) < leastTrials {
		return nil
	}
	size := min(len(observed), mostInputs, len(near)/4)
	// With the observed series among the points, it is exchangeable with them.
	points := [][]float64{observed[:size]}
	for _, t := range near {
		points = append(points, t.inputs[:size])
	}
	// A trace of the standard normal keeps inputs that never vary from counting.
	trace := normal.Standard(size).Parts[0].Normal
	weights := make([]float64, len(points))
	for j := range weights {
		weights[j] = 100
	}
	spread, farther := normal.Fit(points, weights, &trace), 0
	own := spread.Distance(points[0])
	for _, point := range points[1:] {
		if spread.Distance(point) >= own {
			farther++
		}
	}
	f := diagnose.Finding{Code: CodeUnfamiliar, Question: "Is the series like the simulations that the network learned from?"}
	if f.Passed = float64(farther) > strangeShare*float64(len(near)); f.Passed {
		f.Found = fmt.Sprintf("To the network, %d of %d simulations look stranger.", farther, len(near))
	} else {
		f.Found = fmt.Sprintf("To the network, the series looks stranger than %d of %d simulations near the posterior, so this posterior may differ from the model's exact one.", len(near)-farther, len(near))
		f.Advice = "The series has something that the model lacks, such as outliers or noise that changes. Compare it with the simulations, and use the exact method if the model allows it."
	}
	return []diagnose.Finding{f}
}
