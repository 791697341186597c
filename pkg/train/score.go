package train

import (
	"context"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
)

// fromPrior simulates the batch with a given index among those of a purpose, and returns its θ.
func fromPrior(m *model.Model, b *model.Batch, seed uint64, purpose string, index int) ([][]float64, error) {
	key := kernel.Key(seed, purpose, uint64(index))
	thetas := lattice.Draws(m, kernel.Rand(key), model.Lanes)
	return thetas, b.Run(key, 0, thetas...)
}

// score measures the network's estimate of θ on a purpose's first batches.
func score(ctx context.Context, m *model.Model, n *network.Network, design *series.Design, purpose string, batches int) (network.Scores, error) {
	batch, forward := newBatch(m, design, n.Rows), n.NewForward(m, nil)
	truths, squares := make([][]float64, len(n.Axes)), make([]float64, len(n.Axes))
	for index := range batches {
		thetas, err := fromPrior(m, batch, n.Training.Seed, purpose, index)
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return network.Scores{}, err
		}
		estimates := forward(batch.Values)
		for lane, theta := range thetas {
			for i, axis := range n.Axes {
				if miss := axis.Value(float64(estimates[i][lane])) - theta[i]; !batch.Failed[lane] {
					truths[i], squares[i] = append(truths[i], theta[i]), squares[i]+miss*miss
				}
			}
		}
	}
	var scores network.Scores
	for i, truth := range truths {
		if len(truth) < 2 {
			return scores, errMostlyFailed
		}
		mse := squares[i] / float64(len(truth))
		scores.MSE, scores.R2 = append(scores.MSE, mse), append(scores.R2, 1-mse/stat.PopVariance(truth, nil))
	}
	return scores, nil
}
