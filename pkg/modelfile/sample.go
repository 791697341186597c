package modelfile

import (
	"math"
	"slices"

	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/series"
)

// A sample makes up the times, inputs and given rows of simulations that have no series to follow.
type sample struct {
	*scope
	rowNumber, time *node
	// times may be nil. Of the others, a column that the file leaves out is 1.
	times          *sampleColumn
	inputs, givens []*sampleColumn
	// The rows are at first, first + spacing and so on, unless times says otherwise.
	first, spacing float64
}

// A sampleColumn is a list of numbers, or else an expression of the row and its time.
type sampleColumn struct {
	list    []float64
	formula *node
}

// setSample gives m, which has no Follows yet, its Sample.
func (f *file) setSample(m *model.Model) {
	if !m.NeedsDesign() && len(f.sample) == 0 {
		return
	}
	s, given := f.compileSample(m.ConstantValues()), m.Given
	m.Sample = func(rows int) series.Design { return s.design(rows, given) }
	if err := m.CheckDesign(m.Sample(m.Rows)); err != nil {
		f.keys["sample"].fail("", "the sample does not suit the model: %v", err)
	}
}

func (f *file) compileSample(constants []float64) *sample {
	settings := f.withConstants(constants).within("a setting", "use numbers and constants")
	clock := &simulator{file: f}
	clock.setClock(settings)
	s := &sample{scope: settings.within("a sample", "use `row`, `t`, numbers and constants"), spacing: clock.tickTime * float64(clock.ticksPerRow)}
	if !clock.startsAtFirst {
		s.first = clock.origin + float64(clock.firstRow)*s.spacing
	}
	s.rowNumber, s.time = s.input(false), s.input(false)
	s.bind("row", s.rowNumber)
	var names []string
	if f.timed() {
		names, s.times = []string{f.timeColumn}, s.column(f.timeColumn)
	}
	s.bind("t", s.time)
	for _, input := range f.inputs {
		names, s.inputs = append(names, input.name), append(s.inputs, s.column(input.name))
	}
	if f.givenRows() > 0 {
		for _, name := range f.columnNames() {
			names, s.givens = append(names, name), append(s.givens, s.column(name))
		}
	}
	for _, line := range f.sample {
		if !slices.Contains(names, line.name) {
			line.at.fail(suggest(line.name, names, "a sample gives the time column, the inputs, and the columns of given rows"), "the model takes no %s from a series", quote(line.name))
		}
	}
	return s
}

func (s *sample) column(name string) *sampleColumn {
	i := indexOf(s.file.sample, name)
	if i < 0 {
		return nil
	}
	line, c := s.file.sample[i], &sampleColumn{}
	if line.list == nil {
		c.formula = s.value(line.expression)
	}
	for _, e := range line.list {
		c.list = append(c.list, newScope(s.file, &graph{}).within("a list", "write the numbers themselves").number(e))
	}
	return c
}

// at returns a column's value in a row, given those of the nodes. After a list, its last value holds.
func (c *sampleColumn) at(row int, values []float64) float64 {
	switch {
	case c == nil:
		return 1
	case c.list != nil:
		return c.list[min(row, len(c.list)-1)]
	}
	return values[c.formula.id]
}

// design is a model's Sample.
func (s *sample) design(rows, given int) series.Design {
	d, values := series.Design{Rows: rows}, make([]float64, len(s.nodes))
	d.Inputs, d.Given = append(d.Inputs, make([][]float64, len(s.inputs))...), append(d.Given, make([][]float64, len(s.givens))...)
	for row := range rows {
		values[s.rowNumber.id] = float64(row + 1)
		s.evaluate(values)
		if values[s.time.id] = s.timeOf(row, values); s.file.timed() {
			d.Times = append(d.Times, values[s.time.id])
		}
		s.evaluate(values)
		for i, input := range s.inputs {
			d.Inputs[i] = append(d.Inputs[i], input.at(row, values))
		}
		for c := 0; c < len(s.givens) && row < given; c++ {
			d.Given[c] = append(d.Given[c], s.givens[c].at(row, values))
		}
	}
	return d
}

// timeOf goes on after a list at its last spacing.
func (s *sample) timeOf(row int, values []float64) float64 {
	if s.times == nil {
		return s.first + float64(row)*s.spacing
	}
	time, spacing := s.times.at(row, values), s.spacing
	if distinct := slices.Compact(slices.Clone(s.times.list)); len(distinct) > 1 {
		spacing = distinct[len(distinct)-1] - distinct[len(distinct)-2]
	}
	if s.times.list != nil {
		time += spacing * math.Max(float64(row+1-len(s.times.list)), 0)
	}
	return time
}
