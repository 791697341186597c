package series

import (
	"math"
	"slices"
	"strings"
)

// Tables that stand side by side, each with times of its own.

// panels parts the columns where an empty column or a second column of times starts another table.
func (p *plan) panels() (panels [][]*column) {
	has := func(panel []*column, role Role) bool {
		return slices.ContainsFunc(panel, func(c *column) bool { return c.Role == role })
	}
	start := 0
	for i, c := range p.columns {
		panel, rest := p.columns[start:i], p.columns[i:]
		if i == 0 || c.Role != Time && c.Number == p.columns[i-1].Number+1 || !has(panel, Candidate) || !has(rest, Candidate) {
			continue
		}
		first := slices.IndexFunc(panel, func(c *column) bool { return c.Role == Time })
		isSetOff := c.Number > p.columns[i-1].Number+1
		switch {
		case isSetOff && (first >= 0) == has(rest[:min(len(rest), 3)], Time):
		case first >= 0 && c.Role == Time && (stem(c.header) == stem(panel[first].header) || p.endApart(panel[first], c, rest[min(1, len(rest)-1)])):
		default:
			continue
		}
		panels, start = append(panels, panel), i
	}
	return append(panels, p.columns[start:])
}

// stem returns a name without the number that tells it from its twin, as in time.1.
func stem(name string) string { return strings.TrimRight(nameKey(name), "0123456789") }

// endApart reports whether the last row has one of two times but not the other, nor the value beside the second.
func (t *table) endApart(first, second, value *column) bool {
	isEmpty := func(c *column) bool { return t.kind(t.rows[len(t.rows)-1], c.at()) == emptyCell }
	return isEmpty(first) != isEmpty(second) && isEmpty(second) == isEmpty(value)
}

// keepOnePanel narrows the table to the side-by-side table that holds the columns taken.
func (p *plan) keepOnePanel(sets []rowSet, opts Options) ([]rowSet, error) {
	panels := p.panels()
	used := slices.DeleteFunc(slices.Clone(panels), func(panel []*column) bool {
		return !slices.ContainsFunc(p.taken, func(c *column) bool { return slices.Contains(panel, c) })
	})
	if len(panels) == 1 || len(used) == 0 {
		return sets, nil
	}
	p.panel = used[0]
	for _, other := range used[1:] {
		if p.shareTimes(used[0], other) {
			p.panel = slices.Concat(p.panel, filter(other, func(c *column) bool { return c.Role != Time }))
		} else if len(opts.Columns)+len(opts.Want) > 0 {
			return sets, errorf("%s and %s stand in tables side by side whose times differ; take the columns of one, or put them in one table with a row for each time",
				quote(withRole(used[0], Candidate)[0].Name), quote(withRole(other, Candidate)[0].Name)).setBy("columns")
		}
	}
	if left := filter(p.taken, func(c *column) bool { return !slices.Contains(p.panel, c) }); len(left) > 0 {
		p.notes.addf("The file has tables side by side, with different times. The first was taken; the others have the columns %s.", listCandidates(describe(left)))
		p.taken = filter(p.taken, func(c *column) bool { return slices.Contains(p.panel, c) })
	}
	isPadding := func(i int) bool {
		return !slices.ContainsFunc(p.panel, func(c *column) bool { return p.kind(p.rows[i], c.at()) != emptyCell })
	}
	if len(sets) == 1 {
		positions := sets[0].positions
		for len(positions) > 1 && isPadding(positions[len(positions)-1]) {
			positions = positions[:len(positions)-1]
		}
		for len(positions) > 1 && isPadding(positions[0]) {
			positions = positions[1:]
		}
		p.rows, sets[0].positions = p.rowsAt(positions), upTo(len(positions))
	}
	return sets, nil
}

// timeColumns returns the columns among which the series' times are.
func (p *plan) timeColumns() []*column {
	if p.panel != nil {
		return p.panel
	}
	return p.panels()[0]
}

// shareTimes reports whether two tables have the same time in each row, or nearly so, which it notes.
func (p *plan) shareTimes(first, second []*column) bool {
	a, b := withRole(first, Time), withRole(second, Time)
	if len(a) == 0 || len(b) == 0 {
		return true
	}
	if !slices.ContainsFunc(p.rows, func(r int) bool {
		return p.cell(r, a[0].at()) != p.cell(r, b[0].at()) && p.kind(r, b[0].at()) != emptyCell
	}) {
		return true
	}
	x, y := p.numbersIn(a[0].at()), p.numbersIn(b[0].at())
	if len(x) != len(y) || len(x) < 2 {
		return false
	}
	step, near := usualStep(sorted(x)), 0
	for i := range x {
		if math.Abs(x[i]-y[i]) < step/2 {
			near++
		}
	}
	if 10*near < 9*len(x) {
		return false
	}
	p.notes.addf("The times in columns %d and %d differ a little; those in column %d were taken.", a[0].Number, b[0].Number, a[0].Number)
	return true
}
