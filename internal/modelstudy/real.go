package modelstudy

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/diagnose"
	"github.com/dire-go/dire/pkg/figure"
	"github.com/dire-go/dire/pkg/series"
)

// RealSeries infers three published series with the gallery's models, tells how
// the posteriors' simulations follow them, and compares the last with MCMC.
func (s Study) RealSeries(ctx context.Context) error {
	if s.Series == "" {
		return errors.New("set DIRE_SERIES to a folder with bsflu_data.txt, parus.csv and hudson-bay-lynx-hare.csv")
	}
	results := table{"Series | Model | Posterior mean ± SD | In the 95% band | In the 50% band | Effective sample size | Warnings"}
	var last inference
	for _, c := range [][2]string{{"bsflu_data.txt", "sir"}, {"parus.csv", "ricker-capacity"}, {"hudson-bay-lynx-hare.csv", "predator-prey"}} {
		var err error
		if last, err = s.infer(ctx, c[0], c[1]); err != nil {
			return fmt.Errorf("%s: %w", c[0], err)
		}
		wide, narrow, cells := covered(last.observed, last.result.Checks.Predictive.Bands)
		results.add("%s | `%s` | %s | %d of %d | %d | %.0f | %s", c[0], c[1], last.estimates(), wide, cells, narrow, last.result.EffectiveSize, last.warnings())
		if err := s.draw(last); err != nil {
			return err
		}
	}
	if err := s.print(results); err != nil {
		return err
	}
	if err := s.compareWithMCMC(last); err != nil {
		return err
	}
	return s.control(ctx, last)
}

type inference struct {
	session  *pipeline.Session
	observed series.Series
	result   *analysis.Result
}

func (s Study) infer(ctx context.Context, file, modelName string) (inference, error) {
	data, err := os.ReadFile(filepath.Join(s.Series, file))
	if err != nil {
		return inference{}, err
	}
	session, err := pipeline.NewSession(s.Environment, s.settings(fromGallery(modelName)))
	if err != nil {
		return inference{}, err
	}
	reading, err := series.Read(data, series.Options{Want: session.Model.Columns, Counts: session.Model.Counts})
	if err != nil {
		return inference{}, err
	}
	result, err := session.Infer(ctx, reading.Series)
	return inference{session, reading.Series, result}, err
}

func (i inference) estimates() (text string) {
	for _, p := range i.result.Parameters {
		text += fmt.Sprintf(", %s %.3g ± %.2g", p.Name, p.Mean, p.SD)
	}
	return text[2:]
}

func (i inference) warnings() (text string) {
	for _, w := range i.result.Warnings {
		text += ", " + w.Code
	}
	if text == "" {
		return "none"
	}
	return text[2:]
}

func covered(observed series.Series, bands []diagnose.Band) (wide, narrow, cells int) {
	for c, band := range bands {
		for t, x := range observed.Values[c] {
			if cells++; band.Lower[t] <= x && x <= band.Upper[t] {
				wide++
			}
			if band.LowerQuartile[t] <= x && x <= band.UpperQuartile[t] {
				narrow++
			}
		}
	}
	return wide, narrow, cells
}

func (s Study) draw(i inference) error {
	if s.Figures == "" {
		return nil
	}
	image, err := figure.Predictive(i.observed, *i.result.Checks.Predictive).Render(figure.PNG, 560)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(s.Figures, i.session.Model.Name+".png"), image, 0o644)
}

func (s Study) compareWithMCMC(i inference) error {
	exact, err := pelts{i.session.Model, i.observed}.sample(kernel.Rand(kernel.Key(s.Seed, "mcmc", 0)), 200_000)
	if err != nil {
		return err
	}
	results := table{"Parameter | DIRE mean | MCMC mean (its error) | DIRE SD | MCMC SD | Difference in SDs | SD ratio"}
	for j, p := range i.result.Parameters {
		e := exact[j]
		results.add("%s | %#.3g | %#.3g (%.1g) | %#.2g | %#.2g | %+.2f | %.2f", p.Name, p.Mean, e.Mean, e.MonteCarloError, p.SD, e.SD, (p.Mean-e.Mean)/e.SD, p.SD/e.SD)
	}
	if err := s.print(results); err != nil {
		return err
	}
	var theta []float64
	for _, e := range exact {
		theta = append(theta, e.Mean)
	}
	residuals := table{"Column | Lag-1 correlation of the log residuals at the MCMC mean"}
	lynx, hares := predatorsAndPrey(theta, i.observed.Rows())
	for c, path := range [][]float64{lynx, hares} {
		for t, x := range i.observed.Values[c] {
			path[t] = math.Log(x / path[t])
		}
		residuals.add("%s | %.2f", i.observed.Columns[c], stat.Correlation(path[1:], path[:len(path)-1], nil))
	}
	return s.print(residuals)
}

// control repeats the comparison on series that the model made, which tells a
// fault of the method from a misfit of the model.
func (s Study) control(ctx context.Context, i inference) error {
	const tasks = 10
	m := i.session.Model
	var theta []float64
	for _, p := range m.Parameters {
		theta = append(theta, p.Example)
	}
	misses, ratios := make([][]float64, len(theta)), make([][]float64, len(theta))
	for task := range uint64(tasks) {
		key := kernel.Key(s.Seed, "control", task)
		observed, err := m.Simulate(theta, i.observed.Rows(), key)
		if err != nil {
			return err
		}
		run, err := i.session.Estimate(ctx, observed)
		if err != nil {
			return err
		}
		exact, err := pelts{m, observed}.sample(kernel.Rand(key), 30_000)
		if err != nil {
			return err
		}
		for j, p := range run.Result.Parameters {
			misses[j], ratios[j] = append(misses[j], math.Abs(p.Mean-exact[j].Mean)/exact[j].SD), append(ratios[j], p.SD/exact[j].SD)
		}
	}
	return s.print(agreement(m.ParameterNames(), misses, ratios))
}
