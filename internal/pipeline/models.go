package pipeline

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dire-go/dire/internal/analysis"
	"github.com/dire-go/dire/internal/job"
	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/lfire"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/network"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/summary"
)

func init() { job.OpenModel = openModel }

func openModel(name, source string) (*model.Model, error) {
	if source != "" {
		return modelfile.Parse(source)
	}
	return model.Named(name)
}

// Open returns the settings' model with their priors and constants.
func Open(settings analysis.Settings) (*model.Model, error) {
	m, err := openModel(settings.Model, settings.ModelFile)
	if err != nil {
		return nil, err
	}
	priors := map[string]model.Prior{}
	for name, bounds := range settings.Priors {
		priors[name] = model.Prior{Family: model.Uniform, A: bounds[0], B: bounds[1]}
	}
	return m.With(priors, settings.Constants)
}

// Models describes the built-in models.
func Models() (descriptions []analysis.Description) {
	for _, m := range model.BuiltIn() {
		descriptions = append(descriptions, describe(m))
	}
	return descriptions
}

// Describe describes the settings' model, or says what is wrong with it.
func Describe(settings analysis.Settings) (analysis.Description, error) {
	m, err := Open(settings)
	if err != nil {
		return analysis.Description{}, err
	}
	return describe(m), nil
}

func describe(m *model.Model) analysis.Description {
	d := analysis.Description{
		Name: m.Name, Title: m.Title, About: m.About, Equations: m.Equations, Columns: m.Columns, Rows: m.Rows,
		Counts: m.Counts, ZeroMean: m.ZeroMean, Exact: m.LogLikelihood != nil,
		Summaries: network.Kinds(), Methods: []string{analysis.LFIRE, analysis.Synthetic, analysis.ABC},
	}
	if summary.HasManual(m) {
		d.Summaries = append(d.Summaries, summary.Manual)
	}
	for _, p := range m.Parameters {
		low, high := p.Prior.Range()
		d.Parameters = append(d.Parameters, analysis.Parameter{Name: p.Name, About: p.About, Prior: p.Prior.String(), Low: low, High: high, Example: p.Example})
	}
	for _, c := range m.Constants {
		d.Constants = append(d.Constants, analysis.Constant{Name: c.Name, About: c.About, Value: c.Value})
	}
	return d
}

// checkChoices fills in the method, and refuses settings that cannot work before any work is done.
func (s *Session) checkChoices() error {
	d, settings := describe(s.Model), &s.settings
	if settings.Method == "" {
		settings.Method = analysis.LFIRE
	}
	if !slices.Contains(d.Methods, settings.Method) {
		return fmt.Errorf("%s has no method %q: choose one of %s", d.Name, settings.Method, strings.Join(d.Methods, ", "))
	}
	if settings.Summary != "" && !slices.Contains(d.Summaries, settings.Summary) {
		return fmt.Errorf("%s has no summary %q: choose one of %s", d.Name, settings.Summary, strings.Join(d.Summaries, ", "))
	}
	if settings.Summary == summary.Manual && settings.Network != nil {
		return errors.New("the manual summaries use no network: leave out the one or the other")
	}
	if settings.Method != analysis.LFIRE {
		if err := checkSampling(*settings); err != nil {
			return err
		}
	}
	options := lfire.Options{Grid: settings.Grid, Simulations: settings.Simulations}
	if options.Grid == 0 && settings.Method == analysis.LFIRE && settings.Summary != "" && settings.Summary != network.Pooled {
		options.Grid = lfire.DefaultGrid
	}
	return options.Check(s.Model)
}

// Simulate returns one series at θ. Without rows it has the model's usual length.
func Simulate(settings analysis.Settings, theta []float64, rows int) (series.Series, error) {
	m, err := Open(settings)
	if err != nil {
		return series.Series{}, err
	}
	if rows == 0 {
		rows = m.Rows
	}
	return m.Simulate(theta, rows, settings.Seed)
}

// PriorSimulations returns up to count series from the prior, leaving out those that fail.
func PriorSimulations(settings analysis.Settings, rows, count int) ([]series.Series, error) {
	m, err := Open(settings)
	if err != nil {
		return nil, err
	}
	if rows <= 0 {
		rows = m.Rows
	}
	key, batch, thetas := kernel.Key(settings.Seed, "prior", 0), m.NewBatch(min(rows, model.MaxRows)), make([][]float64, model.Lanes)
	random := kernel.Rand(key)
	for lane := range thetas {
		thetas[lane] = m.Draw(random)
	}
	if err := batch.Run(key, 0, thetas...); err != nil {
		return nil, err
	}
	var simulated []series.Series
	for lane, failed := range batch.Failed {
		if !failed && len(simulated) < count {
			simulated = append(simulated, batch.Series(lane, m.Columns))
		}
	}
	if len(simulated) == 0 && count > 0 {
		return nil, errors.New("every simulation from the prior overflowed or hit a limit: narrow the priors or check the equations")
	}
	return simulated, nil
}
