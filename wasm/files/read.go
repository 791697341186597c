//go:build js

package main

import (
	"errors"

	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/formats"
)

func read(source call.Source) (call.Reading, error) {
	readings, err := formats.ReadAll(source.File.Data, source.Options)
	var (
		refusal *series.Error
		choice  *series.ChoiceError
	)
	switch {
	case errors.As(err, &choice):
		return call.Reading{Problem: choice.Error(), Option: "columns", Preview: &choice.Preview}, nil
	case errors.As(err, &refusal):
		return call.Reading{Problem: refusal.Message, Option: refusal.Option, Preview: refusal.Preview}, nil
	case err != nil:
		return call.Reading{}, err
	}
	r := call.Reading{Count: len(readings), Notes: series.AllNotes(readings), Preview: &readings[0].Preview}
	all := make([]series.Series, len(readings))
	for i, reading := range readings {
		all[i] = reading.Series
		r.Rows, r.Gaps = r.Rows+reading.Series.Rows(), r.Gaps+reading.Series.GapCount()
	}
	if first := all[0]; len(all) == 1 && first.Times != nil {
		r.Span = first.When(0) + " to " + first.TimeLabel(first.Rows()-1)
	}
	if r.Series, err = call.Pack(all[0]); err == nil && len(all) > 1 {
		r.Replicates, err = call.Pack(all[1:])
	}
	return r, err
}
