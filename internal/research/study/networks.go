package study

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/job/simulate"
	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

func init() {
	register("networks", "R² and MSE of each of the paper's networks, train and test", scoreNetworks)
}

func scoreNetworks(ctx context.Context, l *lab) error {
	count := l.count(256, 100_000, 100_000)
	t := &table{
		caption: fmt.Sprintf("The pretrained networks' predictions of θ. Train scores are those recorded in the weights files; test scores are on %d fresh simulations, seed %d.", count, l.Seed),
		header:  []string{"model", "network", "parameter", "train R²", "test R²", "train MSE", "test MSE"},
	}
	for _, m := range model.BuiltIn() {
		kinds := []string{network.DireNet}
		if m.LogLikelihood != nil {
			kinds = append(kinds, network.Jiang, network.Deep)
		}
		for _, kind := range kinds {
			data, err := pipeline.NetworkFor(l.Environment, l.onGrid(m.Name, kind), series.Design{Rows: m.Rows})
			if err != nil {
				return fmt.Errorf("%s for %s: %w", kind, m.Name, err)
			}
			n, err := network.Read(data)
			if err != nil {
				return err
			}
			test, err := l.testScores(ctx, m, n, count)
			if err != nil {
				return err
			}
			train := n.Training.Train
			for i, name := range m.ParameterNames() {
				t.add(m.Name, kind, name, number(train.R2[i]), number(test.R2[i]), number(train.MSE[i]), number(test.MSE[i]))
			}
			t.add(m.Name, kind, "mean", number(mean(train.R2)), number(mean(test.R2)), number(mean(train.MSE)), number(mean(test.MSE)))
		}
	}
	return l.writeTable("networks", t)
}

func (l *lab) testScores(ctx context.Context, m *model.Model, n *network.Network, count int) (scores network.Scores, err error) {
	key := kernel.Key(l.Seed, "study of the networks", 0)
	thetas := lattice.Draws(m, kernel.Rand(key), count)
	source := simulate.Source{Model: job.Model{Model: m}, Summary: summary.Learned(n)}
	source.Rows = m.Rows
	predictions, err := source.Tabulate(ctx, l.Environment.Executor, key, thetas, func(done, total int) { l.progress("tasks", done, total) })
	if err != nil {
		return scores, err
	}
	for i, axis := range n.Axes {
		var truths, estimates []float64
		for j, stream := range predictions.Streams {
			truths, estimates = append(truths, thetas[stream][i]), append(estimates, axis.Value(predictions.At(j, i)))
		}
		scores.R2 = append(scores.R2, stat.RSquaredFrom(estimates, truths, nil))
		scores.MSE = append(scores.MSE, math.Pow(floats.Distance(estimates, truths, 2), 2)/float64(len(truths)))
	}
	return scores, nil
}
