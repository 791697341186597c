package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/job/simulate"
	k "github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/method/networks"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/lasso"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

const boundaryPoints = 60

// Cloud returns the paper's first figure at θ: the network's predictions, and a
// fit on their quadratic expansion.
func Cloud(ctx context.Context, env Environment, settings analysis.Settings, observed series.Series, theta []float64) (*analysis.Cloud, error) {
	s, err := NewSession(env, settings)
	if err != nil {
		return nil, err
	}
	if len(theta) != len(s.Model.Parameters) || !s.Model.Supports(theta) {
		return nil, fmt.Errorf("θ = %.3g lies outside the prior: pick a point inside it", theta)
	}
	supply, err := networks.NewSupply(s.Setup)
	if err != nil {
		return nil, err
	}
	learned, err := supply.For(ctx, observed)
	if err != nil {
		return nil, err
	}
	if learned.Network == nil {
		return nil, errors.New("the manual summaries make no predictions to draw: choose a network as the summary")
	}
	source, err := simulate.Like(s.Model, learned.Summary, observed)
	if err != nil {
		return nil, err
	}
	axes, cloud := learned.Network.Axes, &analysis.Cloud{Theta: theta}
	predict := func(purpose string, thetas [][]float64) (predictions [][]float64, err error) {
		table, err := source.Tabulate(ctx, s.Env.Executor, k.Key(settings.Seed, purpose, 0), thetas, nil)
		for j := 0; err == nil && j < table.Len(); j++ {
			predictions = append(predictions, prediction(axes, table.Batch(j/k.Lanes), j%k.Lanes))
		}
		if err == nil && len(predictions) < 2*lasso.Folds {
			err = errors.New("nearly all simulations fail there: pick another θ")
		}
		return predictions, err
	}
	if cloud.AtTheta, err = predict("cloud", slices.Repeat([][]float64{theta}, lfire.DefaultSimulations)); err != nil {
		return nil, err
	}
	if cloud.Marginal, err = predict("cloud's marginal", lattice.Prior(s.Model, lfire.DefaultSimulations)); err != nil {
		return nil, err
	}
	summarised, err := source.Observe(observed)
	if err != nil {
		return nil, err
	}
	if cloud.Observed = prediction(axes, summarised, 0); len(axes) > 1 {
		err = fitBoundary(ctx, cloud, axes)
	}
	return cloud, err
}

func prediction(axes network.Axes, summaries []k.Row, lane int) []float64 {
	theta := make([]float64, len(axes))
	for i, axis := range axes {
		theta[i] = axis.Value(float64(summaries[i][lane]))
	}
	return theta
}

// expanded returns the predictions' features, one list for each.
func expanded(axes network.Axes, predictions [][]float64) (features [][]float32) {
	for batch := range slices.Chunk(predictions, k.Lanes) {
		rows := summary.Expand(nil, axes.Rows(batch))
		features = append(features, make([][]float32, len(rows)-len(features))...)
		for i := range rows {
			features[i] = append(features[i], rows[i][:len(batch)]...)
		}
	}
	return features
}

func fitBoundary(ctx context.Context, cloud *analysis.Cloud, axes network.Axes) error {
	both := slices.Concat(cloud.AtTheta, cloud.Marginal)
	path, err := lasso.CrossValidate(ctx, lasso.Problem{
		Features: expanded(axes, both),
		Positive: append(slices.Repeat([]bool{true}, len(cloud.AtTheta)), make([]bool, len(cloud.Marginal))...),
	})
	if err != nil {
		return err
	}
	middle, spans := make([]float64, len(axes)), make([][]float64, len(axes))
	for i := range axes {
		values := matrix.Column(both, i)
		middle[i] = stat.Mean(values[:len(cloud.AtTheta)], nil)
		slices.Sort(values)
		low, high := stat.Quantile(0.001, stat.Empirical, values, nil), stat.Quantile(0.999, stat.Empirical, values, nil)
		spans[i] = floats.Span(make([]float64, boundaryPoints), low, high)
	}
	cloud.X, cloud.Y = spans[0], spans[1]
	coefficients := path.Chosen()
	for _, x := range cloud.X {
		var line [][]float64
		for _, y := range cloud.Y {
			line = append(line, append([]float64{x, y}, middle[2:]...))
		}
		scores := slices.Repeat(coefficients[:1], len(line))
		for i, feature := range expanded(axes, line) {
			for j, value := range feature {
				scores[j] += coefficients[1+i] * float64(value)
			}
		}
		cloud.Score = append(cloud.Score, scores)
	}
	return nil
}
