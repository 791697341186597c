//go:build js

package main

import (
	"fmt"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/figure"
)

func draw(d call.Drawing) ([]byte, error) {
	f, err := compose(d)
	if err != nil {
		return nil, err
	}
	return f.Render(figure.Format(d.Format), d.Width)
}

func compose(d call.Drawing) (*figure.Figure, error) {
	records, err := unpackRecords(d.Records)
	if err != nil {
		return nil, err
	}
	switch d.Figure {
	case call.SeriesFigure:
		observed, err := d.Series.Unpack()
		if err != nil {
			return nil, err
		}
		simulated, err := d.Simulated.Unpack()
		return figure.Series(observed, simulated...), err
	case call.PredictiveFigure:
		return figure.Predictive(records[0].Series, *records[0].Result.Checks.Predictive), nil
	case call.MarginalsFigure:
		o, err := overlay(d, records)
		return figure.Marginals(o), err
	case call.JointFigure:
		o, err := overlay(d, records)
		return figure.Joint(o), err
	case call.CloudFigure:
		cloud, err := d.Cloud.Unpack()
		return figure.Predictions(d.Names, figure.Cloud(cloud)), err
	case call.RanksFigure, call.CoverageFigure, call.RecoveryFigure:
		calibration, err := d.Calibration.Unpack()
		if err != nil {
			return nil, err
		}
		for _, f := range export.CalibrationFigures(&calibration) {
			if f.Name == string(d.Figure) {
				return f.Figure, nil
			}
		}
	case call.LossFigure:
		return figure.Loss("step", figure.Curve{Label: "training loss", Steps: d.Steps, Losses: d.Losses}), nil
	case call.IntervalsFigure:
		lines := make([]figure.Labelled, len(records))
		for i, record := range records {
			lines[i] = figure.Labelled{Label: d.Names[i], Posterior: &record.Result.Posterior}
		}
		return figure.Intervals(lines), nil
	}
	return nil, fmt.Errorf("there is no figure %q", d.Figure)
}

func overlay(d call.Drawing, records []call.Record) (figure.Overlay, error) {
	if len(records) == 0 {
		preview, err := d.Preview.Unpack()
		return figure.Overlay{Posteriors: []figure.Labelled{{Label: "preview", Posterior: &preview}}}, err
	}
	o := figure.Overlay{Exact: records[0].Exact, Truth: records[0].Truth}
	for i, record := range records {
		o.Posteriors = append(o.Posteriors, figure.Labelled{Label: d.Names[i], Posterior: &record.Result.Posterior})
	}
	return o, nil
}

// recent spares the figures of one result from each parsing it again.
var recent = map[string]call.Record{}

const recentRecords = 4

func unpackRecords(packed []call.Packed[call.Record]) ([]call.Record, error) {
	records := make([]call.Record, len(packed))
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
		records[i] = record
	}
	return records, nil
}
