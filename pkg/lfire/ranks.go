package lfire

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
)

// ranks simulates fresh series from the region, and returns where each one's θ
// lies in the posterior that the blend gives it, with the region as its prior.
// That posterior is taken on the true θ and some rivals, which keeps the ranks
// of a right blend uniform however few the rivals are.
func (e *Estimator) ranks(ctx context.Context, source simulate.Source, b *blend, region estimate) (ranks [][]float64, err error) {
	const rivals = k.Lanes - 1
	count := k.Blocks(e.options.Tests) * k.Lanes
	if count == 0 || e.options.Budget != 0 && e.spent+count > e.options.Budget {
		return nil, nil
	}
	key := k.Key(e.options.Seed, "tests", 0)
	truths, random := region.posterior.Sample(count, key), k.Rand(key)
	table, err := source.Tabulate(ctx, e.options.Executor, key, truths, nil)
	if err != nil {
		return nil, err
	}
	e.spent += count
	other, thetas := *b, append(region.posterior.Sample(rivals, key+1), nil)
	other.observed = make([]k.Row, len(b.observed))
	extended := b.features.extend(table)
	for j, stream := range table.Streams {
		for i := range other.observed {
			k.Fill(other.observed[i:i+1], float32(extended.At(j, i)))
		}
		thetas[rivals] = truths[stream]
		weights, rank := other.surface(thetas), make([]float64, len(truths[stream]))
		total := floats.LogSumExp(weights)
		for r, theta := range thetas {
			weight := math.Exp(weights[r] - total)
			for i, truth := range truths[stream] {
				if theta[i] < truth {
					rank[i] += weight
				} else if theta[i] == truth {
					rank[i] += weight * random.Float64()
				}
			}
		}
		ranks = append(ranks, rank)
	}
	return ranks, nil
}
