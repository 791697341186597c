package ratio

import (
	"context"
	"testing"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/numeric/lattice"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestManualSummariesKeepTheirDefaultGrids(t *testing.T) {
	for _, c := range []struct {
		model      string
		rows, grid int
	}{{"arch", 100, 20}, {"ma2", 100, 20}, {"lorenz", 20, 20}, {"ricker", 50, 10}, {"lotka-volterra", 50, 5}, {"lotka-volterra", 10, 5}} {
		ctx, cancel := context.WithCancel(t.Context())
		nodes := 0
		s := must(newRatio(method.Setup{Model: must(model.Named(c.model)), Env: method.Environment{Progress: func(p analysis.Progress) {
			if p.Stage == analysis.Fitting {
				nodes = p.Total
				cancel()
			}
		}}.Complete(), Settings: analysis.Settings{Summary: "manual", Simulations: 100}})).(*ratio)
		var theta []float64
		for _, p := range s.Model.Parameters {
			theta = append(theta, p.Example)
		}
		observed := must(s.Model.Simulate(theta, c.rows, 1))
		_, err := s.Infer(ctx, []series.Series{observed})
		cancel()
		if want := len(lattice.Grid(s.Model, c.grid)); nodes != want {
			t.Errorf("%s, %d rows: %d nodes, want %d (%v)", c.model, c.rows, nodes, want, err)
		}
		if warned := len(must(s.estimator(must(s.For(t.Context(), observed)), c.rows, 0)).summary.Warnings) > 0; warned != (c.grid < 20) {
			t.Errorf("%s, %d rows: warned is %t", c.model, c.rows, warned)
		}
	}
}
