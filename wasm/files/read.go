//go:build js

package main

import (
	"errors"
	"math"

	"github.com/dire-go/dire/internal/browser/call"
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
		Gaps:    countGaps(reading.Series),
		Notes:   reading.Notes,
		Preview: &reading.Preview,
	}, err
}

func countGaps(s series.Series) int {
	gaps := 0
	for _, column := range s.Values {
		for _, value := range column {
			if math.IsNaN(value) {
				gaps++
			}
		}
	}
	return gaps
}
