package series

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// Long tables, which have a row for each time and each site, subject or country.

// maxLabelColumns bounds the columns that are tried as labels of rows.
const maxLabelColumns = 40

// checkGroups refuses rows that belong to several series, and names the columns that tell them apart.
func (r *reader) checkGroups(p *plan, sets []rowSet) ([]rowSet, error) {
	codes := make([]int, len(p.rows))
	for code, set := range sets {
		for _, i := range set.positions {
			codes[i] = code
		}
	}
	groups := p.findGroups(codes, r.opts)
	if r.opts.Rows != (Range{}) && len(sets) == 1 && p.axis != nil || len(groups) > 0 {
		if set, ok := p.seriesInRange(groups, r.opts.Rows); ok && len(sets) == 1 {
			r.opts.Rows = Range{}
			return []rowSet{set}, nil
		}
	}
	if len(groups) == 0 {
		return sets, nil
	}
	var offered []Group
	var names []string
	for _, c := range groups {
		offered, names = append(offered, p.group(c, p.columns)), append(names, quote(c.Name))
	}
	r.preview.Groups = append(offered, slices.DeleteFunc(r.preview.Groups, func(old Group) bool {
		return slices.ContainsFunc(offered, func(g Group) bool { return g.Column == old.Column })
	})...)
	if len(groups) > 1 {
		return nil, errorf("the file holds several series, which %s seem to tell apart; choose a value of each, or take them all", strings.Join(names, " and ")).setBy("where")
	}
	return nil, errorf("the file holds several series, which %s seems to tell apart (%s); choose one, or take them all", names[0], listQuoted(offered[0].Values)).setBy("where")
}

// seriesInRange returns the file's rows in a range, if they are of one series and the file holds more.
func (p *plan) seriesInRange(groups []*column, rows Range) (set rowSet, ok bool) {
	from, to := max(rows.From, 1)-1, cmp.Or(rows.To, len(p.rows))
	if rows == (Range{}) || from >= to || to > len(p.rows) {
		return set, false
	}
	set = rowSet{p.nameOf(groups, p.rows[from]), upTo(to)[from:]}
	if len(groups) == 0 {
		known := observed(p.axis.times)
		return set, startsOver(known) && 4*countDistinct(known) <= 3*len(known) && slices.IsSorted(p.axis.times[from:to])
	}
	return set, !slices.ContainsFunc(p.rows[from:to], func(r int) bool { return p.nameOf(groups, r) != set.name })
}

// findGroups returns the columns that tell apart series among rows of the same
// code. It takes them one by one, each time that which leaves the fewest repeated times.
func (p *plan) findGroups(codes []int, opts Options) (groups []*column) {
	var labels, finer []*column
	for _, c := range p.columns[:min(len(p.columns), maxLabelColumns)] {
		switch {
		case p.axis != nil && (c == p.axis.column || slices.Contains(p.axis.parts, c)), c.Role == Driver, c.kind == emptyCell:
		case c.Role == Time || c.kind == textCell && namesTime(c.header):
			finer = append(finer, c)
		case recordNames[nameKey(c.header)] && p.unobserved != nil && nameKey(c.header) != "dvid":
		case c.Role != Candidate || p.couldBeLabel(c, opts):
			p.fillLabelsDown(c)
			labels = append(labels, c)
		}
	}
	repeats := p.repeats(codes)
	for all := repeats; repeats > 0 && len(groups) < 6; {
		var best *column
		var bestCodes []int
		least := repeats
		for _, c := range labels {
			if slices.Contains(groups, c) || c.settled && opts.Time != "" {
				continue
			}
			own, values := p.codes(c)
			joint := jointCodes(codes, own)
			if left := p.repeats(joint); p.tellsSeriesApart(c, own, len(values), repeats, left, all) && (left < least || left == least && best.Role == Candidate && c.Role != Candidate) {
				best, bestCodes, least = c, joint, left
			}
		}
		if best == nil {
			break
		}
		groups, codes, repeats = append(groups, best), bestCodes, least
	}
	for _, c := range finer {
		if own, _ := p.codes(c); repeats > 0 && !isRowNumber(c) && 4*repeats > len(p.rows) && p.repeats(jointCodes(codes, own)) == 0 {
			p.axis.finer = c
			break
		}
	}
	if i := slices.IndexFunc(labels, func(c *column) bool { return !c.settled && p.namesSeries(c, codes) }); len(groups) == 0 && i >= 0 && opts.By == "" {
		return labels[i : i+1]
	}
	if len(groups) == 0 && opts.By == "" {
		p.noteTurns(labels)
	}
	return groups
}

// noteTurns tells of labels before the values that take turns, as those of series with different times do.
func (p *plan) noteTurns(labels []*column) {
	for _, c := range labels {
		if c.kind != textCell || c.settled || len(p.taken) == 0 || c.Number > p.taken[0].Number {
			continue
		}
		codes, values := p.codes(c)
		if len(values) > 1 && 3*len(values) <= len(codes) && countRuns(codes) > 2*len(values) && !slices.Contains(values, "") && !weekdays()[fold(values[0])] {
			p.notes.addf("The rows were taken as one series, though %s changes among them (%s). If it tells series apart, choose one, or take them all.", quote(c.Name), listQuoted(values))
			return
		}
	}
}

// couldBeLabel reports whether a column of numbers can be spared to number series.
func (p *plan) couldBeLabel(c *column, opts Options) bool {
	isWanted := slices.Contains(p.taken, c) && len(opts.Columns)+len(opts.Want) > 0
	return !isWanted && len(withRole(p.columns, Candidate)) > 1
}

// tellsSeriesApart judges a column of so many values, which brings the repeated times down to left.
func (p *plan) tellsSeriesApart(c *column, codes []int, values, repeats, left, atFirst int) bool {
	isID := idNames[nameKey(c.header)]
	if 3*values > 2*len(codes) || 3*(repeats-left) < min(repeats, len(codes)-repeats) || 10*atFirst < len(codes) && !isID && (left > 0 || repeats < 3) {
		return false
	}
	// Values that vary part rows too, but not so neatly.
	return c.Role != Candidate || countRuns(codes) == values && 3*values <= len(codes) || isCycle(codes, values) ||
		left == 0 && 2*values*countDistinct(p.axis.times) <= 3*len(codes) && 3*values <= len(codes) && areWhole(p.numbersIn(c.at()))
}

// namesSeries knows a column of series whose times do not overlap, or that have none.
func (p *plan) namesSeries(c *column, within []int) bool {
	isID, untimed := idNames[nameKey(c.header)], p.axis == nil || p.axis.isIndex
	firstValue := slices.IndexFunc(p.columns, func(c *column) bool { return c.Role == Candidate })
	if !isID && (!untimed || c.kind != textCell || slices.Index(p.columns, c) > firstValue) {
		return false
	}
	codes, values := p.codes(c)
	if len(values) < 2 || slices.Contains(values, "") || slices.Max(jointCodes(within, codes)) == slices.Max(within) {
		return false
	}
	if isID {
		return 2*len(values) <= len(codes)
	}
	return 3*len(values) <= len(codes) && (countRuns(codes) == len(values) || isCycle(codes, len(values))) && (len(values[0]) < 2 || !weekdays()[fold(values[0])])
}

// repeats counts the rows whose time has come before under the same code, but for a change of the clocks.
func (p *plan) repeats(codes []int) (repeats int) {
	if p.axis == nil {
		return 0
	}
	if ups, downs := countSteps(p.axis.times); max(ups, downs) == len(codes)-1 {
		return 0
	}
	type key struct {
		code int
		time float64
	}
	seen := make(map[key]bool, len(codes))
	for i, at := range p.axis.times {
		if math.IsNaN(at) {
			continue
		}
		if seen[key{codes[i], at}] && !(p.axis.hasLocalHours() && isChangeNight(at)) {
			repeats++
		}
		seen[key{codes[i], at}] = true
	}
	return repeats
}

// jointCodes numbers the pairs of two lists of codes from 0.
func jointCodes(a, b []int) []int {
	joint, index := make([]int, len(a)), map[[2]int]int{}
	for i := range a {
		pair := [2]int{a[i], b[i]}
		if _, seen := index[pair]; !seen {
			index[pair] = len(index)
		}
		joint[i] = index[pair]
	}
	return joint
}

func countRuns(codes []int) int { return len(slices.Compact(slices.Clone(codes))) }

// isCycle reports whether the codes go through their values again and again.
func isCycle(codes []int, values int) bool {
	for i, code := range codes {
		if code != i%values {
			return false
		}
	}
	return values > 1 && len(codes) >= 2*values
}
