package model

import "github.com/dire-go/dire/pkg/series"

// DesignOf returns the part of a series' design that the model's simulations depend on.
func (m *Model) DesignOf(s series.Series) series.Design {
	d := s.Design()
	if m.Time == "" {
		d.Times = nil
	}
	if len(m.Inputs) == 0 {
		d.Inputs = nil
	}
	return d
}

// ReadOptions returns base with what the model asks of a file.
func (m *Model) ReadOptions(base series.Options) series.Options {
	base.Want, base.Inputs, base.Time, base.Counts, base.ZeroMean = m.Columns, m.Inputs, m.Time, m.Counts, m.ZeroMean
	return base
}
