package modelstudy

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
)

// ARCH trains the gallery's arch for each number of steps, and scores it by
// KL(exact ‖ estimate) on the paper's grid. The tasks and the exact likelihood
// come from the built-in model, so the file is tested against them too.
func (s Study) ARCH(ctx context.Context, steps ...int) error {
	builtIn, err := model.Named("arch")
	if err != nil {
		return err
	}
	results := table{"Training steps | Mean KL | Standard error"}
	for _, s.Steps = range steps {
		settings := s.settings(fromGallery("arch"))
		settings.Grid = lfire.DefaultGrid
		session, err := pipeline.NewSession(s.Environment, settings)
		if err != nil {
			return err
		}
		divergences := make([]float64, s.Tasks)
		for i := range divergences {
			if divergences[i], err = s.divergence(ctx, session, builtIn, i); err != nil {
				return err
			}
		}
		mean, sd := stat.MeanStdDev(divergences, nil)
		results.add("%d | %.3f | %.3f", s.Steps, mean, stat.StdErr(sd, float64(s.Tasks)))
	}
	return s.print(results)
}

func (s Study) divergence(ctx context.Context, session *pipeline.Session, truth *model.Model, task int) (float64, error) {
	observed, err := s.task(truth, task)
	if err != nil {
		return 0, err
	}
	run, err := session.Estimate(ctx, observed)
	if err != nil {
		return 0, err
	}
	exact := make([]float64, len(run.Result.Nodes))
	for j, theta := range run.Result.Nodes {
		exact[j] = truth.LogLikelihood(theta, truth.ConstantValues(), observed.Values[0])
	}
	floats.AddConst(-floats.LogSumExp(exact), exact)
	var divergence float64
	for j, logWeight := range exact {
		divergence += math.Exp(logWeight) * (logWeight - run.Result.LogWeights[j])
	}
	return divergence, nil
}
