package study

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/summary"
)

func init() {
	register("kl", "KL from the exact posterior for ARCH and MA2, under each of the paper's summaries", klFromPrior)
	register("kl-by-theta", "the supplement's table of KL for ARCH, at 16 θ by three networks", klByTheta)
}

// divergence returns KL(exact ‖ estimate) in nats for an estimate on a plain
// grid under a uniform prior: both sum to 1 over its nodes, with no floor.
func divergence(m *model.Model, t task, estimate *posterior.Posterior) (kl float64) {
	exact, constants := make([]float64, len(estimate.Nodes)), m.ConstantValues()
	for j, theta := range estimate.Nodes {
		exact[j] = m.LogLikelihood(theta, constants, t.Series.Values[0])
	}
	floats.AddConst(-floats.LogSumExp(exact), exact)
	for j, logWeight := range exact {
		if weight := math.Exp(logWeight); weight > 0 {
			kl += weight * (logWeight - estimate.LogWeights[j])
		}
	}
	return kl
}

// divergences returns each task's KL for settings with a grid.
func (l *lab) divergences(ctx context.Context, m *model.Model, settings analysis.Settings, tasks []task) ([]float64, error) {
	return solve(ctx, l, "kl", method{Settings: settings}, tasks, func(s *pipeline.Session, t task) (float64, error) {
		run, err := s.Estimate(ctx, t.Series)
		if err != nil {
			return 0, err
		}
		return divergence(m, t, &run.Result.Posterior), nil
	})
}

func (l *lab) summaries(usual ...string) []string {
	if len(l.Summaries) > 0 {
		return l.Summaries
	}
	return usual
}

func (l *lab) gridCaption(model string) string {
	s := l.onGrid(model, "")
	return fmt.Sprintf("%d points a side, %d simulations for each node, seed %d.", s.Grid, s.Simulations, s.Seed)
}

var publishedKL = map[string]string{
	"arch direnet": "0.481", "arch jiang": "0.959", "arch manual": "0.751",
	"ma2 direnet": "0.842", "ma2 jiang": "1.631", "ma2 manual": "1.384",
}

func klFromPrior(ctx context.Context, l *lab) error {
	count := l.count(4, 500, 500)
	t := &table{
		caption: fmt.Sprintf("KL(exact ‖ estimate) in nats: %d tasks from the prior, %s", count, l.gridCaption("arch")),
		header:  []string{"model", "summary", "mean KL", "standard error", "median KL", "paper's mean"},
	}
	for _, name := range []string{"arch", "ma2"} {
		m, tasks, err := l.tasksOf(name, 0, count)
		if err != nil {
			return err
		}
		for _, kind := range l.summaries(network.DireNet, network.Jiang, network.Deep, summary.Manual) {
			kl, err := l.divergences(ctx, m, l.onGrid(m.Name, kind), tasks)
			if err != nil {
				return err
			}
			t.add(append(append([]string{name, kind}, meanCells(kl)...), number(median(kl)), publishedKL[name+" "+kind])...)
		}
	}
	return l.writeTable("kl", t)
}

// supplementThetas are a 4×5 grid over ARCH's prior, less its corners.
func supplementThetas() (thetas [][]float64) {
	for i, theta1 := range []float64{-1, -1. / 3, 1. / 3, 1} {
		for j, theta2 := range []float64{0, 0.25, 0.5, 0.75, 1} {
			if i%3 != 0 || j%4 != 0 {
				thetas = append(thetas, []float64{theta1, theta2})
			}
		}
	}
	return thetas
}

func klByTheta(ctx context.Context, l *lab) error {
	m, err := model.Named("arch")
	if err != nil {
		return err
	}
	count := l.count(2, 20, 20)
	t := &table{
		caption: fmt.Sprintf("ARCH, mean KL(exact ‖ estimate) in nats: %d tasks at each θ, %s", count, l.gridCaption(m.Name)),
		header:  m.ParameterNames(),
	}
	var tasks []task
	for _, theta := range supplementThetas() {
		some, err := l.drawAt(m, theta, count)
		if err != nil {
			return err
		}
		tasks = append(tasks, some...)
		t.add(strconv.FormatFloat(theta[0], 'g', 3, 64), strconv.FormatFloat(theta[1], 'g', 3, 64))
	}
	t.add("all", "all")
	for _, kind := range l.summaries(network.DireNet, network.Deep, network.Jiang) {
		kl, err := l.divergences(ctx, m, l.onGrid(m.Name, kind), tasks)
		if err != nil {
			return err
		}
		t.header = append(t.header, kind, "standard error of "+kind)
		for i := range t.rows {
			some := kl
			if i*count < len(kl) {
				some = kl[i*count:][:count]
			}
			t.rows[i] = append(t.rows[i], meanCells(some)...)
		}
	}
	return l.writeTable("kl-by-theta", t)
}
