package dire

import (
	"errors"
	"fmt"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/figure"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pretrained"
)

// A Result is a problem's posterior with its checks. Its methods give the files that the command line exports.
type Result struct {
	analysis.Result
	problem  Problem
	settings Settings
}

var errNotInferred = errors.New("this result did not come from Infer, and lacks its problem: export it with dire export")

// Report returns a self-contained HTML page.
func (r *Result) Report() ([]byte, error) {
	return r.export(func(a *export.Analysis) ([]byte, error) { return export.Report(a) })
}

// Table returns the estimates as CSV.
func (r *Result) Table() ([]byte, error) {
	return r.export(func(a *export.Analysis) ([]byte, error) { return export.Table(a) })
}

// Draws returns 4,000 draws from the posterior as CSV.
func (r *Result) Draws() ([]byte, error) { return r.export((*export.Analysis).Draws) }

// States returns each hidden state at each row as CSV.
func (r *Result) States() ([]byte, error) {
	return r.export(func(a *export.Analysis) ([]byte, error) { return export.States(a) })
}

// Forecast returns the next observations as CSV.
func (r *Result) Forecast() ([]byte, error) {
	return r.export(func(a *export.Analysis) ([]byte, error) { return export.Forecast(a) })
}

// Figures returns each figure by its name, drawn a number of points wide.
func (r *Result) Figures(format figure.Format, width int) (map[string][]byte, error) {
	a, err := r.analysis()
	if err != nil {
		return nil, err
	}
	drawn := map[string][]byte{}
	for _, f := range a.Figures() {
		if drawn[f.Name], err = f.Render(format, width); err != nil {
			return nil, err
		}
	}
	return drawn, nil
}

// Project returns a project file, which the page and the command line open.
// It is for a built-in model or a model file.
func (r *Result) Project() ([]byte, error) {
	return r.export(func(a *export.Analysis) ([]byte, error) {
		if _, err := r.repeatable(); err != nil {
			return nil, err
		}
		return a.Encode()
	})
}

func (r *Result) export(write func(*export.Analysis) ([]byte, error)) ([]byte, error) {
	a, err := r.analysis()
	if err != nil {
		return nil, err
	}
	return write(a)
}

func (r *Result) analysis() (*export.Analysis, error) {
	if r.problem.Model == nil {
		return nil, errNotInferred
	}
	file := project.File{Series: r.problem.Series[0], Result: &r.Result}
	if len(r.problem.Series) > 1 {
		file.Replicates = r.problem.Series[1:]
	}
	settings, err := r.repeatable()
	file.Settings = settings
	a := &export.Analysis{File: file, Description: pipeline.DescribeModel(r.problem.Model), GoModel: err != nil}
	if !a.GoModel {
		a.Exact, a.Calibration = pipeline.Companions(pipeline.Environment{Pretrained: pretrained.Read}, settings, r.problem.Series)
	}
	return a, nil
}

// repeatable returns the settings that give this result anywhere, or the reason why there are none.
func (r *Result) repeatable() (Settings, error) {
	m, s := r.problem.Model, r.settings
	origin, opened := originOf(m)
	if opened == nil {
		return s, fmt.Errorf("%s is written in Go, which a project cannot hold: write it as a model file", m.Name)
	}
	s.Model, s.ModelFile, s.Priors, s.Constants = origin.Model, origin.ModelFile, map[string][2]float64{}, map[string]float64{}
	for i, c := range m.Constants {
		if c.Value != opened.Constants[i].Value {
			s.Constants[c.Name] = c.Value
		}
	}
	opened, err := pipeline.Open(s) // priors may depend on the constants
	if err != nil {
		return s, err
	}
	for i, p := range m.Parameters {
		switch {
		case p.Prior == opened.Parameters[i].Prior:
		case p.Prior.Family == model.Uniform:
			s.Priors[p.Name] = [2]float64{p.Prior.A, p.Prior.B}
		default:
			return s, fmt.Errorf("the prior of %s was changed in Go, which a project cannot hold: change it in a model file", p.Name)
		}
	}
	return s, nil
}
