package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dire-go/dire/pkg/series"
)

// DesignOf returns the part of a series' design that the model's simulations depend on.
func (m *Model) DesignOf(s series.Series) series.Design {
	d := s.Design()
	if m.Time == "" {
		d.Times = nil
	}
	if len(m.Inputs) == 0 {
		d.Inputs = nil
	}
	for c := 0; c < len(s.Values) && m.Given > 0; c++ {
		d.Given = append(d.Given, slices.Clone(s.Values[c][:min(m.Given, d.Rows)]))
	}
	return d
}

// ReadOptions returns base with what the model asks of a file.
func (m *Model) ReadOptions(base series.Options) series.Options {
	base.Want, base.Inputs, base.Time, base.Counts, base.ZeroMean = m.Columns, m.Inputs, m.Time, m.Counts, m.ZeroMean
	return base
}

// NeedsDesign tells whether simulations depend on more of a series than its length.
func (m *Model) NeedsDesign() bool { return m.Time != "" || len(m.Inputs) > 0 || m.Given > 0 }

// IgnoresTimes tells whether the model takes a series' rows as equally spaced although they are not.
func (m *Model) IgnoresTimes(s series.Series) bool { return m.Time == "" && s.Uneven() }

// SampleDesign returns a design for simulations that have no series to follow:
// the model's own, or else times that count the rows, and 1 for all else.
func (m *Model) SampleDesign(rows int) series.Design {
	if m.Sample != nil {
		return m.Sample(rows)
	}
	d := series.Design{Rows: rows}
	for row := 0; row < rows && m.Time != ""; row++ {
		d.Times = append(d.Times, float64(row+1))
	}
	for range m.Inputs {
		d.Inputs = append(d.Inputs, slices.Repeat([]float64{1}, rows))
	}
	for c := 0; c < len(m.Columns) && m.Given > 0; c++ {
		d.Given = append(d.Given, slices.Repeat([]float64{1}, min(m.Given, rows)))
	}
	return d
}

// DesignAhead returns a series' design with more rows, for a forecast. They are
// gaps, they follow at the series' usual spacing, and the last inputs hold.
func (m *Model) DesignAhead(s series.Series, more int) series.Design {
	d := m.DesignOf(s)
	rows, columns := d.Rows, len(s.Values)
	if more < 1 || rows < 1 {
		return d
	}
	d.Rows += more
	if d.Gaps == nil {
		d.Gaps = make([]bool, rows*columns)
	}
	d.Gaps = append(d.Gaps, slices.Repeat([]bool{true}, more*columns)...)
	d.Times = slices.Clip(d.Times)
	for row := rows; row < d.Rows && d.Times != nil; row++ {
		d.Times = append(d.Times, s.Time(row))
	}
	for i, values := range d.Inputs {
		d.Inputs[i] = slices.Concat(values, slices.Repeat(values[rows-1:], more))
	}
	return d
}

// CheckDesign reports, before any work, why the model cannot simulate series of a design.
func (m *Model) CheckDesign(d series.Design) error {
	if err := m.checkShape(d); err != nil || m.Follows == nil {
		return err
	}
	return m.Follows(m.ConstantValues(), d)
}

func (m *Model) checkShape(d series.Design) error {
	switch {
	case d.Rows < 1 || d.Rows > MaxRows:
		return fmt.Errorf("cannot simulate %d rows: ask for 1 to %d", d.Rows, MaxRows)
	case d.Gaps != nil && len(d.Gaps) != d.Rows*len(m.Columns):
		return fmt.Errorf("the gaps are not those of %d rows and %s's %d columns", d.Rows, m.Name, len(m.Columns))
	case m.Time != "" && len(d.Times) != d.Rows:
		return fmt.Errorf("%s needs a time for each of the %d rows, and the series has %d: give the file a column %q", m.Name, d.Rows, len(d.Times), m.Time)
	case m.Time != "" && (firstUndefined(d.Times) >= 0 || !slices.IsSorted(d.Times)):
		return fmt.Errorf("%s needs times that are finite and never decrease: sort the rows by %q", m.Name, m.Time)
	case len(m.Inputs) > 0 && len(d.Inputs) != len(m.Inputs):
		return fmt.Errorf("%s is driven by %s, and the series has %d inputs: give the file a column for each", m.Name, strings.Join(m.Inputs, ", "), len(d.Inputs))
	case m.Given > 0 && len(d.Given) != len(m.Columns):
		return fmt.Errorf("%s takes the first %d rows of a series as given, and has none", m.Name, m.Given)
	}
	for i, name := range m.Inputs {
		if len(d.Inputs[i]) != d.Rows {
			return fmt.Errorf("the input %q has %d values for %d rows", name, len(d.Inputs[i]), d.Rows)
		}
		if row := firstUndefined(d.Inputs[i]); row >= 0 {
			return fmt.Errorf("the input %q is %v in row %d: give it a value within ±3e38 in every row", name, d.Inputs[i][row], row+1)
		}
	}
	for c := 0; c < len(m.Columns) && m.Given > 0; c++ {
		if len(d.Given[c]) != m.Given || d.Rows <= m.Given {
			return fmt.Errorf("%s takes the first %d rows as given, and needs at least one more", m.Name, m.Given)
		}
		if row := firstUndefined(d.Given[c]); row >= 0 {
			return fmt.Errorf("%s takes the first %d rows as given, and %q has no value in row %d: start the series after that gap", m.Name, m.Given, m.Columns[c], row+1)
		}
	}
	return nil
}

func firstUndefined(values []float64) int {
	return slices.IndexFunc(values, func(x float64) bool { return !(math.Abs(x) <= math.MaxFloat32) })
}
