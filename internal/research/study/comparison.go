package study

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/method/rival"
	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/text/safecsv"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/figure"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/summary"
)

func init() {
	add := func(name, about string, plan func(*lab) comparison) {
		register(name, "relative error of DireNet against "+about, func(ctx context.Context, l *lab) error { return plan(l).run(ctx, l) })
	}
	add("lotka-volterra", "the raw counts", func(l *lab) comparison {
		c := l.againstManual("lotka-volterra", "-0.039", "-0.029", "-0.028")
		c.ours.Grid = cmp.Or(l.Grid, l.size(2, 6, c.ours.Grid))
		c.rival.Grid = c.ours.Grid
		return c
	})
	add("lorenz", "six manual summaries", func(l *lab) comparison { return l.againstManual("lorenz", "-1.725", "-2.589") })
	add("ricker-synthetic", "synthetic likelihood on Wood's summaries", func(l *lab) comparison {
		return l.againstSynthetic(summary.Manual, "-0.014", "0.237", "-0.017")
	})
	add("ricker-synthetic-direnet", "synthetic likelihood on DireNet's summaries", func(l *lab) comparison {
		return l.againstSynthetic(network.DireNet, "", "", "")
	})
	add("ricker-abc", "semi-automatic ABC", func(l *lab) comparison {
		return comparison{
			ours:  method{Settings: l.onGrid("ricker", network.DireNet)},
			rival: method{analysis.Settings{Model: "ricker", Method: analysis.ABC, Summary: summary.Manual, Seed: l.Seed}, rival.Chains{Steps: l.size(100, 600, rival.ABCSteps)}},
			label: "semi-automatic ABC", tasks: l.count(2, 200, 500), published: []string{"-0.016", "-0.082", "-0.055"},
		}
	})
}

// A comparison sets DireNet's posterior means against a rival's on the same tasks.
type comparison struct {
	ours, rival method
	label       string
	tasks       int
	// published is the paper's mean Δ for each parameter.
	published []string
}

func (l *lab) againstManual(model string, published ...string) comparison {
	return comparison{
		ours: method{Settings: l.onGrid(model, network.DireNet)}, rival: method{Settings: l.onGrid(model, summary.Manual)},
		label: "manual summaries", tasks: l.count(4, 500, 500), published: published,
	}
}

func (l *lab) againstSynthetic(kind string, published ...string) comparison {
	ours := l.onGrid("ricker", network.DireNet)
	return comparison{
		ours: method{Settings: ours},
		rival: method{
			analysis.Settings{Model: "ricker", Method: analysis.Synthetic, Summary: kind, Simulations: ours.Simulations, Seed: l.Seed},
			rival.Chains{Steps: l.size(50, 300, 10_000), PaperWalk: l.Scale == Paper},
		},
		label: "synthetic likelihood on " + kind, tasks: l.count(2, 40, 500), published: published,
	}
}

// An answer is a method's posterior mean for one task, or nil if its chains never moved.
type answer struct {
	Mean          []float64 `json:"mean"`
	Acceptance    float64   `json:"acceptance,omitempty"`
	EffectiveSize float64   `json:"effective_size"`
}

func (l *lab) answers(ctx context.Context, how method, tasks []task) ([]answer, error) {
	return solve(ctx, l, "means", how, tasks, func(s *pipeline.Session, t task) (a answer, err error) {
		run, err := s.Estimate(ctx, t.Series)
		if errors.Is(err, rival.ErrStuck) {
			return a, nil
		} else if err != nil {
			return a, err
		}
		for _, p := range run.Result.Parameters {
			a.Mean = append(a.Mean, p.Mean)
		}
		a.Acceptance, a.EffectiveSize = run.Result.Acceptance, run.Result.EffectiveSize
		return a, nil
	})
}

// An outcome holds the tasks that both methods answered.
type outcome struct {
	truths, ours, theirs    [][]float64
	acceptances, chainSizes []float64
}

func (c comparison) run(ctx context.Context, l *lab) error {
	m, tasks, err := l.tasksOf(c.ours.Model, 0, c.tasks)
	if err != nil {
		return err
	}
	theirs, err := l.answers(ctx, c.rival, tasks)
	if err != nil {
		return err
	}
	ours, err := l.answers(ctx, c.ours, tasks)
	if err != nil {
		return err
	}
	var o outcome
	for i, a := range theirs {
		if a.Mean != nil {
			o.truths, o.ours, o.theirs = append(o.truths, tasks[i].Theta), append(o.ours, ours[i].Mean), append(o.theirs, a.Mean)
			o.acceptances, o.chainSizes = append(o.acceptances, a.Acceptance), append(o.chainSizes, a.EffectiveSize)
		}
	}
	if len(o.truths) == 0 {
		return fmt.Errorf("%s answered none of the %d tasks: choose a larger scale", c.label, c.tasks)
	}
	return c.report(l, m.ParameterNames(), o)
}

func (c comparison) caption(o outcome) string {
	text := fmt.Sprintf("%s, relative error of the posterior mean; Δ is DireNet's minus that of %s, with 95%% bootstrap intervals: %d tasks, %d points a side, %d simulations for each node, seed %d.",
		c.ours.Model, c.label, len(o.truths), c.ours.Grid, c.ours.Simulations, c.ours.Seed)
	if chains := map[string]int{analysis.Synthetic: rival.SyntheticChains, analysis.ABC: rival.ABCChains}[c.rival.Method]; chains > 0 {
		text += fmt.Sprintf(" %d chains of %d steps after their burn-in; median acceptance %.3f, median effective sample size %.0f.",
			chains, c.rival.Steps, median(o.acceptances), median(o.chainSizes))
	}
	if stuck := c.tasks - len(o.truths); stuck > 0 {
		text += fmt.Sprintf(" Left out: %d more tasks, on which the chains never moved.", stuck)
	}
	return text
}

func relativeErrors(truths, means []float64) (errors []float64) {
	for j, truth := range truths {
		errors = append(errors, math.Abs((means[j]-truth)/truth))
	}
	return errors
}

func (c comparison) report(l *lab, names []string, o outcome) error {
	t := &table{caption: c.caption(o), header: []string{
		"parameter", "DireNet's error", "rival's error", "mean Δ", "mean's lower", "mean's upper", "median Δ", "median's lower", "median's upper", "paper's mean Δ",
	}}
	var differences []figure.Difference
	var header []string
	var columns [][]float64
	for i, name := range names {
		truths, ours, theirs := matrix.Column(o.truths, i), matrix.Column(o.ours, i), matrix.Column(o.theirs, i)
		header, columns = append(header, name, name+" by DireNet", name+" by the rival"), append(columns, truths, ours, theirs)
		ours, theirs = relativeErrors(truths, ours), relativeErrors(truths, theirs)
		d := figure.Difference{Name: "Δ for " + name, Values: floats.SubTo(make([]float64, len(ours)), ours, theirs)}
		d.Lower, d.Upper = bootstrap(d.Values, mean, l.Seed)
		lower, upper := bootstrap(d.Values, median, l.Seed)
		t.add(name, number(mean(ours)), number(mean(theirs)), number(mean(d.Values)), number(d.Lower), number(d.Upper),
			number(median(d.Values)), number(lower), number(upper), c.published[i])
		differences = append(differences, d)
	}
	var perTask bytes.Buffer
	if err := safecsv.Write(&perTask, header, columns); err != nil {
		return err
	}
	recovery := figure.Recovery(names, o.truths, figure.Means{Label: "DireNet", Thetas: o.ours}, figure.Means{Label: c.label, Thetas: o.theirs})
	return errors.Join(
		l.writeFile("tasks.csv", perTask.Bytes()),
		l.writeFigure("differences", figure.Differences("95% interval of the mean", differences...)),
		l.writeFigure("recovery", recovery),
		l.writeTable("relative-error", t),
	)
}
