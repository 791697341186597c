//go:build js

package main

import (
	"fmt"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/web/browser/call"
)

func exportRecords(q call.Exported) ([]byte, error) {
	analyses, err := unpackAnalyses(q.Records)
	if err != nil {
		return nil, err
	}
	for i := range analyses {
		// Several series go by their own names.
		if len(analyses) == 1 {
			analyses[i].Name = q.Name
		}
		// A record that an earlier release saved does not describe its method.
		if len(analyses[i].Description.MethodInfos) == 0 {
			analyses[i].Description.MethodInfos = q.Methods
		}
		if i < len(q.Calibrations) && q.Calibrations[i].ID != "" {
			calibration, err := q.Calibrations[i].Unpack()
			if err != nil {
				return nil, err
			}
			analyses[i].Calibration = &calibration
		}
	}
	switch q.Document {
	case call.Draws:
		return analyses[0].Draws()
	case call.Table:
		return export.Table(analyses...)
	case call.Report:
		return export.Report(analyses...)
	case call.States:
		return export.States(analyses...)
	case call.Forecast:
		return export.Forecast(analyses...)
	case call.ModelsReport, call.ModelsTable:
		comparison, err := q.Comparison.Unpack()
		if err != nil {
			return nil, err
		}
		models := export.ModelComparison{Comparison: comparison, Analyses: analyses}
		if q.Document == call.ModelsTable {
			return models.Table()
		}
		return models.Report()
	case call.JSON:
		var lines []byte
		for _, a := range analyses {
			line, err := a.JSON()
			if err != nil {
				return nil, err
			}
			lines = append(lines, line...)
		}
		return lines, nil
	}
	return nil, fmt.Errorf("there is no document %q", q.Document)
}
