//go:build js

package main

import (
	"fmt"

	"github.com/dire-go/dire/internal/export"
	"github.com/dire-go/dire/internal/web/browser/call"
)

func exportRecords(q call.Exported) ([]byte, error) {
	records, err := unpackRecords(q.Records)
	if err != nil {
		return nil, err
	}
	analyses := make([]*export.Analysis, len(records))
	for i, record := range records {
		analyses[i] = &export.Analysis{File: record.File, Description: record.Description, Exact: record.Exact}
		analyses[i].Name = q.Name
		if q.Calibrations[i].ID != "" {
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
