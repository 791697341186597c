package study

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/research/modelstudy"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/train"
)

func init() {
	register("model-files", "three model files, trained from nothing, against their exact posteriors", func(ctx context.Context, l *lab) error {
		for _, part := range []func(context.Context, *lab) error{archAsFile, noisyAR1, simulatedPelts} {
			if err := part(ctx, l); err != nil {
				return err
			}
		}
		return nil
	})
}

// fromGallery returns the default settings for one of the gallery's files, at the run's scale.
func (l *lab) fromGallery(name string) analysis.Settings {
	settings := analysis.Settings{Model: name, ModelFile: modelstudy.File(name), Seed: l.Seed}
	if l.Scale == Tiny {
		// With a network so poor, the search would use all its rounds.
		settings.TrainingSteps, settings.Simulations, settings.Grid = 10, l.onGrid(name, "").Simulations, 2
	}
	return settings
}

// archAsFile takes its tasks and its likelihood from the built-in model, so it tests the file too.
func archAsFile(ctx context.Context, l *lab) error {
	builtIn, tasks, err := l.tasksOf("arch", 0, l.count(2, 500, 500))
	if err != nil {
		return err
	}
	t := &table{
		caption: fmt.Sprintf("ARCH as a model file, KL(exact ‖ estimate) in nats: %d tasks from the prior, %s", len(tasks), l.gridCaption("arch")),
		header:  []string{"training steps", "mean KL", "standard error"},
	}
	for _, share := range []int{10, 3, 1} {
		settings := l.onGrid("arch", "")
		settings.ModelFile, settings.TrainingSteps = modelstudy.File("arch"), l.size(10, train.DefaultSteps, train.DefaultSteps)/share
		kl, err := l.divergences(ctx, builtIn, settings, tasks)
		if err != nil {
			return err
		}
		t.add(append([]string{strconv.Itoa(settings.TrainingSteps)}, meanCells(kl)...)...)
	}
	return l.writeTable("arch", t)
}

func noisyAR1(ctx context.Context, l *lab) error {
	settings := l.fromGallery("noisy-ar1")
	m, err := pipeline.Open(settings)
	if err != nil {
		return err
	}
	tasks, err := l.draw(m, l.count(1, 30, 100))
	if err != nil {
		return err
	}
	return l.compareMoments(ctx, settings, tasks, "from the prior, against the Kalman filter", func(t task) ([]posterior.Estimate, error) {
		return modelstudy.NoisyAR1(m, t.Series.Values[0]), nil
	})
}

// simulatedPelts is the control for the real ones: here the model is true.
func simulatedPelts(ctx context.Context, l *lab) error {
	settings := l.fromGallery("predator-prey")
	m, err := pipeline.Open(settings)
	if err != nil {
		return err
	}
	tasks, err := l.drawAt(m, m.Example(), l.count(1, 10, 20))
	if err != nil {
		return err
	}
	return l.compareMoments(ctx, settings, tasks, "at its example θ, against MCMC", func(t task) ([]posterior.Estimate, error) {
		return modelstudy.PredatorPrey(m, t.Series, l.size(1000, 40_000, 40_000), kernel.Rand(kernel.Key(l.Seed, "mcmc", 0)))
	})
}

// compareMoments writes how far DIRE's means and SDs lie from the exact ones.
func (l *lab) compareMoments(ctx context.Context, settings analysis.Settings, tasks []task, about string, exact func(task) ([]posterior.Estimate, error)) error {
	type pair struct{ Got, Want []posterior.Estimate }
	pairs, err := solve(ctx, l, "moments", method{Settings: settings}, tasks, func(s *pipeline.Session, t task) (pair, error) {
		run, err := s.Estimate(ctx, t.Series)
		if err != nil {
			return pair{}, err
		}
		want, err := exact(t)
		return pair{run.Result.Parameters, want}, err
	})
	if err != nil {
		return err
	}
	t := &table{
		caption: fmt.Sprintf("%s: %d tasks %s; seed %d. Errors of the mean are in exact SDs.", settings.Model, len(tasks), about, l.Seed),
		header:  []string{"parameter", "median error", "largest error", "median SD ratio", "range of SD ratios"},
	}
	for i, parameter := range pairs[0].Got {
		var misses, ratios []float64
		for _, p := range pairs {
			misses, ratios = append(misses, math.Abs(p.Got[i].Mean-p.Want[i].Mean)/p.Want[i].SD), append(ratios, p.Got[i].SD/p.Want[i].SD)
		}
		t.add(parameter.Name, hundredths(median(misses)), hundredths(slices.Max(misses)), hundredths(median(ratios)),
			hundredths(slices.Min(ratios))+" to "+hundredths(slices.Max(ratios)))
	}
	return l.writeTable(settings.Model, t)
}
