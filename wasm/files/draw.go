//go:build js

package main

import (
	"errors"
	"fmt"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/figure"
	"github.com/dire-go/dire/pkg/series"
)

func draw(d call.Drawing) ([]byte, error) {
	f, err := compose(d)
	if err != nil {
		return nil, err
	}
	if d.Readouts {
		f = f.WithReadouts()
	}
	return f.Render(figure.Format(d.Format), d.Width)
}

func listFigures(packed call.Packed[call.Record]) (listed []call.Captioned, err error) {
	analyses, err := unpackAnalyses([]call.Packed[call.Record]{packed})
	if err != nil {
		return nil, err
	}
	for _, f := range analyses[0].Figures() {
		listed = append(listed, call.Captioned{Figure: call.Figure(f.Name), Caption: f.Caption})
	}
	return listed, nil
}

func compose(d call.Drawing) (*figure.Figure, error) {
	analyses, err := unpackAnalyses(d.Records)
	switch {
	case err != nil:
		return nil, err
	case len(analyses) == 0:
		return composeWithoutResult(d)
	case d.Figure == call.IntervalsFigure:
		comparison, err := export.Comparison(analyses)
		return comparison.Figure, err
	case d.Figure == call.MarginalsFigure && len(analyses) > 1:
		return figure.Marginals(overlay(d, analyses)), nil
	case d.Figure == call.JointFigure && len(analyses) > 1:
		return figure.Joint(overlay(d, analyses)), nil
	}
	return named(analyses[0].Figures(), d.Figure)
}

func composeWithoutResult(d call.Drawing) (*figure.Figure, error) {
	switch d.Figure {
	case call.SeriesFigure, call.SimulationFigure, call.InputsFigure:
		return composeSeries(d)
	case call.MarginalsFigure, call.JointFigure:
		preview, err := d.Preview.Unpack()
		o := figure.Overlay{Posteriors: []figure.Labelled{{Label: "preview", Posterior: &preview}}}
		if d.Figure == call.JointFigure {
			return figure.Joint(o), err
		}
		return figure.Marginals(o), err
	case call.CloudFigure:
		cloud, err := d.Cloud.Unpack()
		return figure.Predictions(d.Names, figure.Cloud(cloud)), err
	case call.LossFigure:
		return figure.Loss("step", figure.Curve{Label: "training loss", Steps: d.Steps, Losses: d.Losses}), nil
	case call.ModelsFigure:
		comparison, err := d.Comparison.Unpack()
		return figure.Models(comparison), err
	default:
		calibration, err := d.Calibration.Unpack()
		if err != nil {
			return nil, err
		}
		return named(export.CalibrationFigures(&calibration), d.Figure)
	}
}

func composeSeries(d call.Drawing) (*figure.Figure, error) {
	observed, err1 := d.Series.Unpack()
	replicates, err2 := d.Replicates.Unpack()
	simulated, err3 := d.Simulated.Unpack()
	all, err := append([]series.Series{observed}, replicates...), errors.Join(err1, err2, err3)
	switch {
	case d.Figure == call.InputsFigure:
		return figure.Inputs(all), err
	case len(simulated) > 0:
		return figure.Simulation(observed, append(d.Names, "")[0], simulated...), err
	case len(replicates) > 0:
		return figure.Fit(all, analysis.Course{}), err
	}
	return figure.Series(observed), err
}

func named(figures []export.Figure, name call.Figure) (*figure.Figure, error) {
	for _, f := range figures {
		if f.Name == string(name) {
			return f.Figure, nil
		}
	}
	return nil, fmt.Errorf("this result has no figure %q", name)
}

func overlay(d call.Drawing, analyses []*export.Analysis) figure.Overlay {
	o := figure.Overlay{Exact: analyses[0].Exact, Truth: analyses[0].Truth}
	for i, a := range analyses {
		o.Posteriors = append(o.Posteriors, figure.Labelled{Label: d.Names[i], Posterior: &a.Result.Posterior})
	}
	return o
}

// recent spares the figures of one result from each parsing it again.
var recent = map[string]call.Record{}

const recentRecords = 4

func unpackAnalyses(packed []call.Packed[call.Record]) ([]*export.Analysis, error) {
	analyses := make([]*export.Analysis, len(packed))
	for i, p := range packed {
		record, known := recent[p.ID]
		if !known {
			var err error
			if record, err = p.Unpack(); err != nil {
				return nil, err
			}
			if len(recent) >= recentRecords {
				clear(recent)
			}
			recent[p.ID] = record
		}
		analyses[i] = &export.Analysis{File: record.File, Description: record.Description, Exact: record.Exact}
	}
	return analyses, nil
}
