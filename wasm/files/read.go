//go:build js

package main

import (
	"errors"

	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/xlsx"
)

func read(source call.Source) (call.Reading, error) {
	reading, err := xlsx.Read(source.File.Data, source.Options)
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
	packed, err := call.Pack(reading.Series)
	return call.Reading{
		Series:  packed,
		Rows:    reading.Series.Rows(),
		Gaps:    reading.Series.GapCount(),
		Notes:   reading.Notes,
		Preview: &reading.Preview,
	}, err
}
