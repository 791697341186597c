package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/pipeline/compare/classifier"
)

// c2st is sbibm's classifier two-sample test: how often a classifier tells draws
// from the reference's, over five folds. For equal distributions it is 0.5.
func c2st(reference, draws [][]float64, seed uint64) float64 {
	const (
		folds = 5
		// Training ends as scikit-learn's does, once patience epochs have not lowered the loss by tolerance.
		rate, tolerance, patience, mostEpochs = 1e-3, 1e-4, 10, 10_000
	)
	d, random := len(reference[0]), kernel.Rand(kernel.Key(seed, "c2st", 0))
	var all []classifier.Example
	for class, points := range [][][]float64{reference, draws} {
		for _, point := range points {
			all = append(all, classifier.Example{Point: slices.Clone(point), Class: class})
		}
	}
	for i := range d {
		centre, sd := stat.MeanStdDev(matrix.Column(reference, i), nil)
		for _, e := range all {
			e.Point[i] = (e.Point[i] - centre) / sd
		}
	}
	random.Shuffle(len(all), func(a, b int) { all[a], all[b] = all[b], all[a] })

	right := 0
	for fold := range folds {
		from, to := fold*len(all)/folds, (fold+1)*len(all)/folds
		train, network := slices.Concat(all[:from], all[to:]), classifier.New(d, 10*d, 2, random)
		for epoch, stalled, least := 0, 0, math.Inf(1); epoch < mostEpochs && stalled <= patience; epoch++ {
			loss := network.Learn(train, rate, 0)
			if stalled++; loss < least-tolerance {
				stalled = 0
			}
			least = min(least, loss)
		}
		for i, logs := range network.LogProbabilities(all[from:to]) {
			if floats.MaxIdx(logs) == all[from+i].Class {
				right++
			}
		}
	}
	return float64(right) / float64(len(all))
}
