//go:build js

package main

import (
	"bytes"
	"errors"

	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/modelfile"
	"github.com/dire-go/dire/pkg/series"
)

func describe(settings analysis.Settings) (call.Described, error) {
	if settings.Model == "" && settings.ModelFile == "" {
		return call.Described{Problem: "the model file is empty: write one, or start from the gallery"}, nil
	}
	description, err := pipeline.Describe(settings)
	described := call.Described{Description: description}
	if err != nil {
		described.Problem = err.Error()
	}
	if mistake, found := errors.AsType[*modelfile.Error](err); found {
		described.Line = mistake.Line
	}
	return described, nil
}

func simulate(q call.Simulation) (call.Attachment, error) {
	simulated, err := pipeline.Simulate(q.Settings, q.Theta, q.Rows)
	if err != nil {
		return call.Attachment{}, err
	}
	return csvFile(simulated)
}

func csvFile(s series.Series) (call.Attachment, error) {
	var file bytes.Buffer
	err := s.WriteCSV(&file)
	return call.Attach(file.Bytes()), err
}

func simulatePrior(q call.Simulation) (call.Packed[[]series.Series], error) {
	const count = 12
	simulated, err := pipeline.PriorSimulations(q.Settings, q.Rows, count)
	if err != nil {
		return call.Packed[[]series.Series]{}, err
	}
	return call.Pack(simulated)
}
