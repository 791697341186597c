package study

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/internal/research/modelstudy"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/figure"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

func init() {
	register("model-files-real", "three published series in the folder $DIRE_SERIES, with models from the gallery", realSeries)
}

// publishedSeries pairs each file with its model. The pelts come last.
var publishedSeries = [][2]string{{"bsflu_data.txt", "sir"}, {"parus.csv", "ricker-capacity"}, {"hudson-bay-lynx-hare.csv", "predator-prey"}}

func realSeries(ctx context.Context, l *lab) error {
	folder := os.Getenv("DIRE_SERIES")
	t := &table{
		caption: fmt.Sprintf("Published series by DIRE alone, seed %d. The bands are those of simulations from the posterior.", l.Seed),
		header:  []string{"series", "model", "mean ± SD", "values in the 95% band", "in the 50% band", "effective sample size", "warnings"},
	}
	if folder == "" { // the series are not DIRE's to ship, and must not keep the other studies from running
		t = &table{caption: "Not run: set DIRE_SERIES to a folder with these files.", header: t.header[:2]}
		for _, c := range publishedSeries {
			t.add(c[:]...)
		}
		return l.writeTable("series", t)
	}
	var last realFit
	for _, c := range publishedSeries {
		var err error
		if last, err = l.fitReal(ctx, filepath.Join(folder, c[0]), c[1]); err != nil {
			return fmt.Errorf("%s: %w", c[0], err)
		}
		t.add(append(c[:], last.cells()...)...)
		if err := l.writeFigure(c[1], figure.Predictive(last.observed, *last.Checks.Predictive)); err != nil {
			return err
		}
	}
	if err := l.writeTable("series", t); err != nil {
		return err
	}
	return l.peltsBesideMCMC(last)
}

type realFit struct {
	*analysis.Result
	model    *model.Model
	observed series.Series
}

func (l *lab) fitReal(ctx context.Context, path, name string) (realFit, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return realFit{}, err
	}
	session, err := l.open(method{Settings: l.fromGallery(name)})
	if err != nil {
		return realFit{}, err
	}
	reading, err := series.Read(data, session.Model.ReadOptions(series.Options{}))
	if err != nil {
		return realFit{}, err
	}
	result, err := session.Infer(ctx, reading.Series)
	if err == nil && result.Checks.Predictive == nil {
		err = model.ErrFailed
	}
	return realFit{result, session.Model, reading.Series}, err
}

func (f realFit) cells() []string {
	var estimates, warnings []string
	for _, p := range f.Parameters {
		estimates = append(estimates, fmt.Sprintf("%s %.3g ± %.2g", p.Name, p.Mean, p.SD))
	}
	for _, w := range f.Warnings {
		warnings = append(warnings, w.Code)
	}
	var wide, narrow, values int
	for c, band := range f.Checks.Predictive.Bands {
		for t, x := range f.observed.Values[c] {
			if values++; band.Lower[t] <= x && x <= band.Upper[t] {
				wide++
			}
			if band.LowerQuartile[t] <= x && x <= band.UpperQuartile[t] {
				narrow++
			}
		}
	}
	return []string{
		strings.Join(estimates, ", "), fmt.Sprint(wide, " of ", values), fmt.Sprint(narrow),
		fmt.Sprintf("%.0f", f.EffectiveSize), cmp.Or(strings.Join(warnings, ", "), "none"),
	}
}

func (l *lab) peltsBesideMCMC(f realFit) error {
	draws := l.size(1000, 200_000, 200_000)
	exact, err := modelstudy.PredatorPrey(f.model, f.observed, draws, kernel.Rand(kernel.Key(l.Seed, "mcmc", 0)))
	if err != nil {
		return err
	}
	t := &table{header: []string{"parameter", "DIRE's mean", "MCMC's mean (its error)", "DIRE's SD", "MCMC's SD", "difference in SDs", "SD ratio"}}
	var means []float64
	for j, p := range f.Parameters {
		e := exact[j]
		means = append(means, e.Mean)
		t.add(p.Name, fmt.Sprintf("%#.3g", p.Mean), fmt.Sprintf("%#.3g (%.1g)", e.Mean, e.MonteCarloError),
			fmt.Sprintf("%#.2g", p.SD), fmt.Sprintf("%#.2g", e.SD), hundredths((p.Mean-e.Mean)/e.SD), hundredths(p.SD/e.SD))
	}
	t.caption = fmt.Sprintf("Lynx and hares, beside %d draws of MCMC. At its mean the log residuals have lag-1 correlations of %.2f.", draws, modelstudy.ResidualMemory(means, f.observed))
	return l.writeTable("mcmc", t)
}
