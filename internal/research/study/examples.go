package study

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/figure"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/summary"
)

func init() {
	register("clouds", "each network's predictions for ARCH at one θ, against those for the whole prior", func(ctx context.Context, l *lab) error {
		t := &table{
			caption: fmt.Sprintf("The spread of the predictions in each cloud, seed %d.", l.Seed),
			header:  exampleHeader("mean prediction", "SD at θ", "SD over the prior"),
		}
		return l.drawExamples(ctx, "clouds", t, l.cloud, example{"arch", archExamples, []string{network.DireNet, network.Jiang, network.Deep}})
	})
	register("posteriors", "example posteriors for ARCH and Lorenz", func(ctx context.Context, l *lab) error {
		t := &table{caption: "Example posteriors: " + l.gridCaption("arch"), header: exampleHeader("mean", "SD")}
		return l.drawExamples(ctx, "posteriors", t, l.posterior,
			example{"arch", archExamples, []string{network.DireNet, network.Jiang, network.Deep, summary.Manual}},
			example{"lorenz", [][]float64{{2, 0.1}, {2.152, 0.212}}, []string{network.DireNet, summary.Manual}})
	})
}

// The first is the paper's.
var archExamples = [][]float64{{0.3, 0.7}, {-0.5, 0.25}, {0.8, 0.5}}

// An example is drawn at each of its θ for each of its summaries, from one series for each θ.
type example struct {
	model     string
	thetas    [][]float64
	summaries []string
}

// An illustrator returns one figure, and the table's further cells for each parameter.
type illustrator func(ctx context.Context, m *model.Model, summary string, t task) (*figure.Figure, [][]string, error)

func exampleHeader(more ...string) []string {
	return append([]string{"model", "summary", "example", "parameter", "truth"}, more...)
}

func (l *lab) drawExamples(ctx context.Context, name string, t *table, illustrate illustrator, examples ...example) error {
	for _, e := range examples {
		m, err := model.Named(e.model)
		if err != nil {
			return err
		}
		for index, theta := range e.thetas[:l.size(1, len(e.thetas), len(e.thetas))] {
			tasks, err := l.drawAt(m, theta, 1)
			if err != nil {
				return err
			}
			for _, kind := range e.summaries {
				f, cells, err := illustrate(ctx, m, kind, tasks[0])
				if err == nil {
					err = l.writeFigure(fmt.Sprintf("%s-%s-%d", m.Name, kind, index+1), f)
				}
				if err != nil {
					return err
				}
				for i, parameter := range m.ParameterNames() {
					t.add(append([]string{m.Name, kind, fmt.Sprint(index + 1), parameter, number(theta[i])}, cells[i]...)...)
				}
			}
		}
	}
	return l.writeTable(name, t)
}

func (l *lab) cloud(ctx context.Context, m *model.Model, summary string, t task) (f *figure.Figure, cells [][]string, err error) {
	cloud, err := pipeline.Cloud(ctx, l.Environment, l.onGrid(m.Name, summary), t.Series, t.Theta)
	if err != nil {
		return nil, nil, err
	}
	for i := range m.Parameters {
		at := matrix.Column(cloud.AtTheta, i)
		cells = append(cells, []string{number(mean(at)), number(stat.StdDev(at, nil)), number(stat.StdDev(matrix.Column(cloud.Marginal, i), nil))})
	}
	return figure.Predictions(m.ParameterNames(), figure.Cloud(*cloud)), cells, nil
}

func (l *lab) posterior(ctx context.Context, m *model.Model, summary string, t task) (f *figure.Figure, cells [][]string, err error) {
	settings := l.onGrid(m.Name, summary)
	session, err := pipeline.NewSession(l.Environment, settings)
	if err != nil {
		return nil, nil, err
	}
	run, err := session.Estimate(ctx, t.Series)
	if err != nil {
		return nil, nil, err
	}
	run.Result.Smooth(m)
	overlay := figure.Overlay{Posteriors: []figure.Labelled{{Label: summary, Posterior: &run.Result.Posterior}}, Truth: t.Theta}
	if m.LogLikelihood != nil {
		if overlay.Exact, err = pipeline.Exact(settings, t.Series); err != nil {
			return nil, nil, err
		}
	}
	for _, p := range run.Result.Parameters {
		cells = append(cells, []string{number(p.Mean), number(p.SD)})
	}
	return figure.Joint(overlay), cells, nil
}
