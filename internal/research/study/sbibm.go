package study

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/dire-go/dire/internal/numeric/matrix"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/series"
)

// sbibmBudget is the greatest number of simulations that sbibm reports on.
const sbibmBudget = 100_000

func init() {
	for _, name := range []string{"sir", "lotka-volterra"} {
		register("sbibm-"+name, "C2ST against sbibm's reference draws, in the folder $DIRE_CASES/sbibm/"+name, func(ctx context.Context, l *lab) error {
			return l.sbibm(ctx, name)
		})
	}
}

func (l *lab) sbibm(ctx context.Context, name string) error {
	if os.Getenv("DIRE_CASES") == "" { // the data are not DIRE's to ship, and must not keep the other studies from running
		return l.writeTable("c2st", &table{
			caption: "Not run: set DIRE_CASES to a folder with these files.",
			header:  []string{"folder", "files"},
			rows:    [][]string{{"sbibm/" + name, "model.yaml, and data-NN.csv and reference-draws-NN.csv from 01 to 10"}},
		})
	}
	folder := filepath.Join(os.Getenv("DIRE_CASES"), "sbibm", name)
	text, err := os.ReadFile(filepath.Join(folder, "model.yaml"))
	if err != nil {
		return err
	}
	var how method
	how.Model, how.ModelFile, how.Seed, how.Budget = name, string(text), l.Seed, sbibmBudget
	if l.Scale == Tiny {
		small := l.fromGallery("sir")
		how.TrainingSteps, how.Simulations, how.Grid, how.Budget = small.TrainingSteps, small.Simulations, small.Grid, 0
	}
	m, err := pipeline.Open(how.Settings)
	if err != nil {
		return err
	}
	// A task's θ is not known here, and its number stands in that place.
	tasks := make([]task, min(l.count(1, 10, 10), 10))
	for i := range tasks {
		tasks[i].Theta = []float64{float64(i + 1)}
		if tasks[i].Series, err = readNumbered(folder, "data", i+1, m.ReadOptions(series.Options{})); err != nil {
			return err
		}
	}
	type score struct {
		C2ST        float64
		Simulations int
		Trust       string
	}
	scores, err := solve(ctx, l, "c2st", how, tasks, func(s *pipeline.Session, t task) (score, error) {
		table, err := readNumbered(folder, "reference-draws", int(t.Theta[0]), series.Options{Want: m.ParameterNames()})
		if err != nil {
			return score{}, err
		}
		result, err := s.Infer(ctx, t.Series)
		if err != nil {
			return score{}, err
		}
		reference := make([][]float64, l.size(100, table.Rows(), table.Rows()))
		for j := range reference {
			reference[j] = matrix.Column(table.Values, j)
		}
		return score{c2st(reference, result.Sample(len(reference), l.Seed), l.Seed), result.Simulations, string(result.Checks.Trust)}, nil
	})
	if err != nil {
		return err
	}
	t := &table{header: []string{"series", "C2ST", "simulations", "verdict"}}
	var all []float64
	for i, s := range scores {
		t.add(strconv.Itoa(i+1), number(s.C2ST), strconv.Itoa(s.Simulations), s.Trust)
		all = append(all, s.C2ST)
	}
	t.caption = fmt.Sprintf("sbibm's %s by DIRE alone, with a budget of %d and seed %d: the mean C2ST is %s, where 0.5 is ideal.", name, how.Budget, l.Seed, number(mean(all)))
	return l.writeTable("c2st", t)
}

func readNumbered(folder, kind string, number int, options series.Options) (series.Series, error) {
	path := filepath.Join(folder, fmt.Sprintf("%s-%02d.csv", kind, number))
	data, err := os.ReadFile(path)
	if err != nil {
		return series.Series{}, err
	}
	reading, err := series.Read(data, options)
	if err != nil {
		return series.Series{}, fmt.Errorf("%s: %w", path, err)
	}
	return reading.Series, nil
}
