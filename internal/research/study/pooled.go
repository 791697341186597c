package study

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/network"
)

func init() {
	register("pooled-kl", "KL from the exact posterior for the pooled summary on the paper's grid", pooledKL)
	register("pooled-lengths", "default posteriors against exact ones, at several lengths and with gaps", pooledLengths)
	register("pooled-errors", "errors of the posterior mean without a likelihood, pooled against DireNet", pooledErrors)
}

func pooledKL(ctx context.Context, l *lab) error {
	count := l.count(4, 2000, 2000)
	t := &table{
		caption: fmt.Sprintf("KL(exact ‖ estimate) in nats for the pooled summary: %d tasks from the prior, %s", count, l.gridCaption("arch")),
		header:  []string{"model", "mean KL", "standard error", "median KL"},
	}
	for _, name := range []string{"arch", "ma2"} {
		m, tasks, err := l.tasksOf(name, 0, count)
		if err != nil {
			return err
		}
		kl, err := l.divergences(ctx, m, l.onGrid(name, network.Pooled), tasks)
		if err != nil {
			return err
		}
		t.add(append(append([]string{name}, meanCells(kl)...), number(median(kl)))...)
	}
	return l.writeTable("pooled-kl", t)
}

// byDefault is DIRE alone with its usual settings, but for the tiny scale's fewer simulations.
func (l *lab) byDefault(model string) method {
	return method{Settings: analysis.Settings{Model: model, Seed: l.Seed, Simulations: l.onGrid(model, "").Simulations}}
}

// A closeness holds, for each parameter, the error of the mean in exact SDs and the ratio of SDs.
type closeness struct{ Errors, Ratios []float64 }

func pooledLengths(ctx context.Context, l *lab) error {
	t := &table{
		caption: fmt.Sprintf("Default settings against the exact posterior: medians over tasks from the prior, seed %d.", l.Seed),
		header:  []string{"model", "rows", "gaps", "tasks", "θ1's error in exact SDs", "θ2's error", "θ1's ratio of SDs", "θ2's ratio"},
	}
	for _, c := range []struct {
		model             string
		rows, gaps, tasks int
	}{
		{"arch", 20, 0, 200}, {"arch", 100, 0, 200}, {"arch", 1000, 0, 50},
		{"ma2", 20, 0, 200}, {"ma2", 100, 0, 200}, {"ma2", 1000, 0, 50}, {"ma2", 100, 10, 100},
	} {
		m, tasks, err := l.tasksOf(c.model, c.rows, l.count(1, c.tasks, 500))
		if err != nil {
			return err
		}
		random := kernel.Rand(kernel.Key(l.Seed, "gaps", 0))
		for _, next := range tasks {
			for _, row := range random.Perm(c.rows)[:c.gaps] {
				next.Series.Values[0][row] = math.NaN()
			}
		}
		scores, err := solve(ctx, l, "closeness", l.byDefault(m.Name), tasks, func(s *pipeline.Session, next task) (closeness, error) {
			return measureCloseness(ctx, s, next)
		})
		if err != nil {
			return err
		}
		var columns [4][]float64
		for _, score := range scores {
			for i, value := range append(score.Errors, score.Ratios...) {
				columns[i] = append(columns[i], value)
			}
		}
		cells := []string{m.Name, strconv.Itoa(c.rows), strconv.Itoa(c.gaps), strconv.Itoa(len(tasks))}
		for _, values := range columns {
			cells = append(cells, hundredths(median(values)))
		}
		t.add(cells...)
	}
	return l.writeTable("pooled-lengths", t)
}

func measureCloseness(ctx context.Context, s *pipeline.Session, t task) (c closeness, err error) {
	run, err := s.Estimate(ctx, t.Series)
	if err != nil {
		return c, err
	}
	exact, err := pipeline.ExactPosterior(s.Model, t.Series)
	if err != nil {
		return c, err
	}
	for i, want := range exact.Parameters {
		got := run.Result.Parameters[i]
		c.Errors, c.Ratios = append(c.Errors, math.Abs(got.Mean-want.Mean)/want.SD), append(c.Ratios, got.SD/want.SD)
	}
	return c, nil
}

func pooledErrors(ctx context.Context, l *lab) error {
	count := l.count(2, 500, 500)
	t := &table{
		caption: fmt.Sprintf("Root mean squared error of the posterior mean: %d tasks from the prior, seed %d. The interval is for the difference in mean squared error, over DireNet's.", count, l.Seed),
		header:  []string{"model", "parameter", "pooled", "direnet", "95% interval"},
	}
	for _, name := range []string{"lotka-volterra", "ricker", "lorenz"} {
		m, tasks, err := l.tasksOf(name, 0, count)
		if err != nil {
			return err
		}
		var misses [2][][]float64
		for i, how := range []method{l.byDefault(name), {Settings: l.onGrid(name, network.DireNet)}} {
			if misses[i], err = solve(ctx, l, "squared-error", how, tasks, func(s *pipeline.Session, next task) (squares []float64, err error) {
				run, err := s.Estimate(ctx, next.Series)
				for j := 0; err == nil && j < len(next.Theta); j++ {
					miss := run.Result.Parameters[j].Mean - next.Theta[j]
					squares = append(squares, miss*miss)
				}
				return squares, err
			}); err != nil {
				return err
			}
		}
		for j, parameter := range m.ParameterNames() {
			ours, theirs, gains := matrix.Column(misses[0], j), matrix.Column(misses[1], j), make([]float64, count)
			for i := range gains {
				gains[i] = (ours[i] - theirs[i]) / mean(theirs)
			}
			lower, upper := bootstrap(gains, mean, l.Seed)
			t.add(name, parameter, number(math.Sqrt(mean(ours))), number(math.Sqrt(mean(theirs))), fmt.Sprintf("%+.0f%% to %+.0f%%", 100*lower, 100*upper))
		}
	}
	return l.writeTable("pooled-errors", t)
}
